"""kill -9 in the middle of concurrent writes."""

import random
import time

from harness import FaultTest, Keyrail, postgres, repeating, report, rounds
from writers import Writer, acknowledged, mixed_writers, wait_for_each


class Kill(FaultTest):
    def survive(self, *flags: str) -> None:
        data, chance, count = self.folder(), random.Random(8), rounds(4, 200)
        writers: list[Writer] = []
        for remaining in range(count, -1, -1):
            with Keyrail(*flags, data=data) as server:
                writers = writers or mixed_writers(server)
                for writer in writers:
                    writer.client = server
                    writer.verify(server)
                if remaining == 0:
                    break
                with repeating(*writers):
                    wait_for_each(writers)
                    time.sleep(chance.uniform(0, 0.05))
                    server.kill()
        self.assertGreater(sum(writer.unanswered for writer in writers), 0)
        report(f"{count} kills, {acknowledged(writers)} acknowledged writes, "
               f"{acknowledged(writers[-1:])} of them imports; none lost or half applied")

    def test_sqlite_loses_no_acknowledged_write(self) -> None:
        self.survive()

    def test_postgres_loses_no_acknowledged_write(self) -> None:
        self.survive("--database", postgres().new_database())
