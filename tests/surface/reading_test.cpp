#include <gmock/gmock.h>

#include "format/import.hpp"
#include "format/obj/obj.hpp"
#include "model/read.hpp"
#include "surface/shapes.hpp"

namespace keyrail::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::ThrowsMessage;

std::string fault_in(const std::string& json, const Limits& limits = {}) {
  try {
    read_document(Collection::surfaces, json, limits);
  } catch (const Problem& problem) {
    return std::string(problem.code()) + " " + problem.pointer().value_or("nowhere");
  }
  return "none";
}

TEST(SurfaceDocument, PointsAtTheFault) {
  const std::string mesh = R"({"type":"mesh","vertices":[[0,0,0],[1,0,0],[0,1,0],[1,1,0]],)";
  const std::string nurbs = R"({"type":"nurbs","points":[[[0,0,0],[0,1,0]],[[1,0,0],[1,1,0]]],)";
  const std::string box = R"(,"bounds":{"min":[0,0,0],"max":[1,1,1]}})";
  for (const auto& [json, fault] : std::vector<std::pair<std::string, std::string>>{
           {"{}", "missing_field /type"},
           {"[]", "wrong_type "},
           {R"({"type":"sphere"})", "unknown_choice /type"},
           {R"({"type":"mesh","keys":[]})", "unknown_field /keys"},
           {R"({"type":"bezier","patches":[]})", "missing_field /patches"},
           {R"({"type":"bezier","patches":[[[[0,0,0],[1,0,0]]]]})", "out_of_range /patches/0"},
           {R"({"type":"bezier","patches":[[[[0,0],[1,0,0]]]]})", "shape_mismatch /patches/0/0/0"},
           {R"({"type":"bezier","patches":[[[[0,0,0],[1,"a",0]]]]})", "wrong_type /patches/0/0/1/1"},
           {R"({"type":"mesh","vertices":[[0,0,0],[0,1e31,0]]})", "overflow /vertices/1/1"},
           {mesh + R"("faces":[[0,1,2],[0,1,4]]})", "out_of_range /faces/1/2"},
           {mesh + R"("faces":[[0,1.5,2]]})", "out_of_range /faces/0/1"},
           {mesh + R"("faces":[[0,1]]})", "out_of_range /faces/0"},
           {mesh + R"("faces":[[0,1,0]]})", "repeated_vertex /faces/0/2"},
           {mesh + R"("faces":[[0,1,3,2]],"scheme":"Loop"})", "not_triangles /faces/0"},
           {nurbs + R"("weights":[[1,1],[0,1]]})", "out_of_range /weights/1/0"},
           {nurbs + R"("weights":[[1,1]]})", "shape_mismatch /weights"},
           {nurbs + R"("degree":[1,0.5]})", "out_of_range /degree/1"},
           {nurbs + R"("degree":3})", "shape_mismatch /points"},
           {nurbs + R"("knots":[[0,0,1,1],[0,1]]})", "shape_mismatch /knots/1"},
           {R"({"type":"polynomial","x":[0,1]})", "wrong_type /x/0"},
           {R"({"type":"implicit","terms":[[1,1,0,0]]})", "missing_field /bounds"},
           {R"({"type":"implicit","terms":[[1,1,-1,0]])" + box, "out_of_range /terms/0/2"},
           {R"({"type":"implicit","terms":[[1,1,0,0],[-1,1,0,0],[2,0,0,0]])" + box, "out_of_range /terms"},
           {R"({"type":"implicit","terms":[[1,1,0,0]],"bounds":{"min":[0,0,0],"max":[1,0,1]}})",
            "out_of_range /bounds/max/1"},
       }) {
    EXPECT_EQ(fault_in(json), fault) << json;
  }
  EXPECT_EQ(fault_in(mesh + R"("faces":[[0,1,2]]})", {.keys = 3}), "too_many_points /vertices");
}

TEST(SurfaceDocument, BoundsTheWorkOfCuttingFaces) {
  std::string vertices = "[0,0,0]";
  std::string face = "0";
  for (int k = 1; k < 500; ++k) {
    vertices += ",[0,0,0]";
    face.append(",").append(std::to_string(k));
  }
  const std::string json = R"({"type":"mesh","vertices":[)" + vertices + R"(],"faces":[[)" + face + "]]}";
  EXPECT_EQ(fault_in(json, {.keys = 500}), "too_many_points /faces");
  EXPECT_EQ(fault_in(json), "none");
}

Checked read_file(const std::string& bytes) { return import_file(bytes, {}).documents.front().checked; }

std::string as_utf16(const std::string& ascii) {
  std::string bytes = "\xFF\xFE";
  for (const char c : ascii) bytes.append({c, '\0'});
  return bytes;
}

const std::string kThreeVertices = "v 0 0 0\nv 1 0 0\nv 0 1 0\n";

TEST(Obj, ReadsWhatExportersWrite) {
  const std::string text =
      "# made\r\nmtllib a.mtl\r\no lid\r\nv 0 0 0\r\nv\t+1.  0 0 # right\r\nv 0 1e0 0 1 0 0\rvt 0 0\n"
      "f 1/1 2/1/1 \\\r\n 3//1\r\nf 2 4 4 3\nv 1 1 0\nf -1 -2 -3";
  for (const std::string& bytes : {text, "\xEF\xBB\xBF" + text, "# caf\xE9\n" + text, as_utf16(text)}) {
    const Checked checked = read_file(bytes);
    EXPECT_EQ(checked.document.header.find("vertices")->json, "[[0,0,0],[1,0,0],[0,1,0],[1,1,0]]");
    EXPECT_EQ(checked.document.header.find("faces")->json, "[[0,1,2],[1,3,2],[3,2,1]]");
    EXPECT_EQ(checked.warnings.size(), 5);
  }
}

TEST(Obj, NamesTheLineOfAFault) {
  for (const char* fault : {"f 1 2 4", "f 1 2 0", "f 1 2 -4", "f 1 2", "f 1 2 x", "v 1 2", "v 1,5 2 3",
                            "v nan 0 0", "f 1 2 99999999999999999999"}) {
    EXPECT_THAT([&] { read_file(kThreeVertices + fault + "\nf 1 2 3\n"); },
                ThrowsMessage<Problem>(HasSubstr("line 4")))
        << fault;
  }
  EXPECT_THAT([&] { read_file(kThreeVertices); }, ThrowsMessage<Problem>(HasSubstr("no faces")));
}

TEST(Obj, ExportReadsBackBitForBit) {
  const Surface ring(torus(150, 40), Scheme::none);
  const Checked back = read_file(joined(obj_format().write_mesh(ring.polygons(), "ring")));
  EXPECT_TRUE(back.model.surface()->polygons()->vertices == ring.polygons()->vertices);
  EXPECT_EQ(back.model.surface()->polygons()->corners, ring.polygons()->corners);
}

TEST(Bpt, ReadsRowsWithJFastest) {
  const Checked checked =
      read_file("1\r\n1 2\r\n0 0 0\r\n0 1 0\r\n0 2 0\r\n\r\n1 0 0\r\n1 1 0\r\n1 2 7\r\nend");
  EXPECT_EQ(checked.document.header.find("patches")->json,
            "[[[[0,0,0],[0,1,0],[0,2,0]],[[1,0,0],[1,1,0],[1,2,7]]]]");
  EXPECT_THAT(checked.warnings, ElementsAre(testing::Field(&Warning::detail, HasSubstr("line 10"))));
}

TEST(Bpt, ReadsNewellsLayout) {
  const std::string patch = "1\n1,1,1,2,1,1,1,2,1,1,1,2,3,3,3,4\n";
  const Checked checked = read_file(patch + "4\n0,0,0\n0, 1, 0\n1,0,0\n1,1,5\n");
  EXPECT_TRUE(is_near(checked.model.surface()->patches()[0].position({0, 1}), {0, 1, 0}, 0));
  EXPECT_THAT([&] { read_file(patch + "1\n0,0,0\n"); },
              ThrowsMessage<Problem>(HasSubstr("line 2: There is no point 4")));
  EXPECT_THAT([&] { read_file(patch + "4000000000000\n0,0,0\n"); },
              ThrowsMessage<Problem>(HasSubstr("ends before")));
}

TEST(SurfaceFiles, AreNotMistakenForOtherFormats) {
  for (const char* other : {"", "{}", "time,v\n0,1\n", "2024\n1,2\n2,3\n", "1 0 0 0 0 0 0\n2 0 0 0 0 0 0\n",
                            "v t x\n1 2 3\n", "\xFF\xFE\x01"}) {
    try {
      EXPECT_FALSE(read_file(other).model.surface()) << other;
    } catch (const Problem& problem) {
      EXPECT_NE(problem.code(), "bad_file") << other;
    }
  }
}

}  // namespace
}  // namespace keyrail::test
