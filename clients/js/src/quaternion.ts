/** x, y, z, w. */
export type Quaternion = [number, number, number, number];
export type Vector3 = [number, number, number];

export function multiply(
  [ax, ay, az, aw]: readonly number[],
  [bx, by, bz, bw]: readonly number[],
): Quaternion {
  return [
    aw * bx + ax * bw + ay * bz - az * by,
    aw * by - ax * bz + ay * bw + az * bx,
    aw * bz + ax * by - ay * bx + az * bw,
    aw * bw - ax * bx - ay * by - az * bz,
  ];
}

export function conjugate([x, y, z, w]: readonly number[]): Quaternion {
  return [-x, -y, -z, w];
}

export function normalise([x, y, z, w]: readonly number[]): Quaternion {
  const length = Math.hypot(x, y, z, w);
  return length > 0 ? [x / length, y / length, z / length, w / length] : [0, 0, 0, 1];
}

/** The axis times the angle in radians, the short way round. */
export function toRotationVector([x, y, z, w]: readonly number[]): Vector3 {
  const sine = Math.hypot(x, y, z);
  const scale = sine > 0 ? ((w < 0 ? -2 : 2) * Math.atan2(sine, Math.abs(w))) / sine : 0;
  return [x * scale, y * scale, z * scale];
}

/** The rotation for a rotation vector that is first multiplied by `times`. */
export function fromRotationVector([x, y, z]: readonly number[], times: number): Quaternion {
  const length = Math.hypot(x, y, z);
  const half = (length * times) / 2;
  const scale = length > 0 ? Math.sin(half) / length : 0;
  return [x * scale, y * scale, z * scale, Math.cos(half)];
}
