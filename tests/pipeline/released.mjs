// Plays each reply with the player module that is given as the first argument.

const { CameraPlayer } = await import(process.argv[2]);
const { segments, times } = JSON.parse(process.argv[3]);

for (const reply of segments) {
  const poses = times.map((time) => new CameraPlayer(reply).at(time));
  const rows = poses.map(({ position, rotation, fov }) => [...position, ...rotation, fov]);
  console.log("REPORT", JSON.stringify(["poses", rows]));
}
