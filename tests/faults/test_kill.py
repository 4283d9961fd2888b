"""kill -9 during the upgrade from format 1, and then in the middle of concurrent writes."""

import itertools
import random
import subprocess
import time

from format1 import OldPostgres, OldSqlite, verify_old_documents
from harness import BINARY, FaultTest, Keyrail, repeating, report, rounds
from writers import Relinker, acknowledged, mixed_writers, wait_for_each

# A format's number, and its count of tables.
BEFORE, AFTER = (1, 4), (2, 6)


class Kill(FaultTest):
    def kill_until_upgraded(self, database):
        """Kills each start a little later than the last, so that some die within the upgrade. Counts them."""
        delay = 0.002
        for kills in itertools.count(1):
            with subprocess.Popen(
                [BINARY, "serve", "--port", "0", "--data", database.folder, *database.flags],
                env={},
                stdout=subprocess.DEVNULL,
                stderr=subprocess.DEVNULL,
            ) as server:
                time.sleep(delay)
                server.kill()
            state = database.state()
            self.assertIn(state, (BEFORE, AFTER))
            if state == AFTER:
                return kills
            delay *= self.chance.uniform(1, rounds(2, 1.1))
            self.assertLess(delay, 30)

    def kill_under_writers(self, database, count):
        writers = []
        for remaining in range(count, -1, -1):
            with Keyrail(*database.flags, data=database.folder) as server:
                verify_old_documents(server)
                writers = writers or [*mixed_writers(server), Relinker("chase", server)]
                for writer in writers:
                    writer.client = server
                    writer.verify(server)
                if remaining == 0:
                    return writers
                with repeating(*writers):
                    wait_for_each(writers)
                    time.sleep(self.chance.uniform(0, 0.05))
                    server.kill()

    def survive(self, old_database):
        self.chance = random.Random(8)
        upgrades, each, early_kills, writers = rounds(1, 10), rounds(4, 100), 0, []
        for _ in range(upgrades):
            database = old_database(self.folder())
            early_kills += self.kill_until_upgraded(database)
            writers += self.kill_under_writers(database, each)
        self.assertGreater(sum(writer.unanswered for writer in writers), 0)
        report(
            f"{upgrades} upgrades with {early_kills} kills during the start, then {upgrades * each} kills "
            f"under {acknowledged(writers)} acknowledged writes; none lost or half applied"
        )

    def test_sqlite_loses_no_acknowledged_write(self):
        self.survive(OldSqlite)

    def test_postgres_loses_no_acknowledged_write(self):
        self.survive(OldPostgres)
