// Data in format 2, as it was frozen.

#include "store/fixture.hpp"
#include "store/sql/copy.hpp"

namespace keyrail {
namespace {

class Format2 : public StoreTest {
 protected:
  void SetUp() override { empty_test_database(); }

  void expect_the_whole_fixture() {
    reopen();
    EXPECT_EQ(all_revisions(store()), test::read_file(KEYRAIL_FIXTURES "/format2.jsonl"));
    const CameraPtr film = store().get({Collection::cameras, "film"})->model.camera();
    EXPECT_EQ(film->position_at(0)[0], Vec3(7, 3, 6));
    EXPECT_EQ(film->fov(2.5), 45);
    EXPECT_EQ(problem_of([&] { store().remove(track("heading"), {}); }), "in_use");
    EXPECT_EQ(value_at(store().undelete(track("gone"), {}, {})), 3);
  }
};

TEST_F(Format2, OpensWhole) {
  write_frozen_format(2, folder());
  expect_the_whole_fixture();
}

TEST_F(Format2, IsRestoredWholeFromABackup) {
  write_frozen_sqlite(2, folder() / "backup");
  copy_database(*sql::open_sqlite(folder() / "backup", sql::Purpose::copy), *database(sql::Purpose::restore),
                IfNotEmpty::refuse);
  expect_the_whole_fixture();
}

}  // namespace
}  // namespace keyrail
