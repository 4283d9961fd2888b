import assert from "node:assert/strict";
import { test } from "node:test";
import { KeyrailError } from "@keyrail/client";
import { plain, plainError, withoutAdvice } from "../src/ui/wording";

test("advice gives way to the controls that it names", () => {
  const names = ["fps", "space", "time_unit", "from", "to", "start"];
  assert.deepEqual(
    withoutAdvice("They were taken for seconds. If they are frames, set time_unit=frames and fps.", names),
    {
      text: "They were taken for seconds.",
      advised: ["fps", "time_unit"],
    },
  );
  assert.deepEqual(
    withoutAdvice("It holds the motion once. Export more laps with from and to.", names).advised,
    ["from", "to"],
  );
  const noAdvice = "It moves from the start. There is no space to spare.";
  assert.deepEqual(withoutAdvice(noAdvice, names), { text: noAdvice, advised: [] });
});

test("the names of members and flags are put in words, but what the user wrote is not", () => {
  assert.equal(
    plain("The column 'fps' has no focus_distance. fps is unset."),
    "The column 'fps' has no focus distance. The frame rate is unset.",
  );
  assert.equal(
    plain("It has too many keys. Split it, or raise --max-keys."),
    "It has too many keys. Split it, or have the server's limit raised.",
  );
});

test("an error's pointer becomes a place", () => {
  const problem = {
    title: "",
    status: 422,
    code: "out_of_range",
    detail: "It is too wide.",
    pointer: "/fov/keys/2/value",
  };
  assert.equal(plainError(new KeyrailError(problem)), "It is too wide. (At field of view, key 3, value.)");
});

test("advice that the editor has no control for is taken out, or names the control that it has", () => {
  const cases = [
    ["The id is taken. Replace it with PUT /v1/cameras/a. Or try 'a=b'.", "The id is taken. Or try 'a=b'."],
    ["The times are too large. Set start=0.", "The times are too large."],
    [
      `The angles are fixed. For Godot's angles, set "euler_order": "intrinsic-yxz".`,
      "The angles are fixed.",
    ],
    [
      "It is in use. Make it stand alone with the edit 'reduce'.",
      "It is in use. Make it stand alone with Bake to keys.",
    ],
    [
      "The format has no field of view (fov). A csv keeps it.",
      "The format has no field of view. A CSV keeps it.",
    ],
  ];
  for (const [said, shown] of cases) assert.equal(plain(said), shown);
});
