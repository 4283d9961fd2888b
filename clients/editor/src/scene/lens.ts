import { OrthographicCamera, PerspectiveCamera } from "three";
import type { Pose } from "./motion";

/** What places and shapes the picture through the camera. */
export type Lens = Pick<Pose, "position" | "rotation" | "fov" | "orthoHeight" | "shift">;
export type Eye = PerspectiveCamera | OrthographicCamera;

/** One picture of a render. */
export interface Frame {
  time: number;
  /** The time of the backdrop's animation. */
  actionTime: number;
  lens: Lens;
  aspect: number;
}

const PERSPECTIVE = new PerspectiveCamera();
const ORTHOGRAPHIC = new OrthographicCamera();

/** The three.js camera for a lens. It is used again by the next call. */
export function eyeFor({ position, rotation, fov, orthoHeight, shift: [x, y] }: Lens, aspect: number): Eye {
  const top = orthoHeight / 2;
  const eye =
    top > 0
      ? Object.assign(ORTHOGRAPHIC, { top, bottom: -top, right: top * aspect, left: -top * aspect })
      : Object.assign(PERSPECTIVE, { fov });
  eye.position.copy(position);
  eye.quaternion.copy(rotation);
  eye.setViewOffset(aspect, 1, x * aspect, -y, aspect, 1);
  return eye;
}
