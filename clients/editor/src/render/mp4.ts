// Encodes a canvas's pictures as an MP4, with the browser's own encoder.

import {
  BufferTarget,
  CanvasSource,
  getFirstEncodableVideoCodec,
  Mp4OutputFormat,
  Output,
  QUALITY_VERY_HIGH,
} from "mediabunny";

export interface Video {
  blob: Blob;
  /** Editing programs all read H.264. The others are used only if the browser cannot encode that. */
  codec: string;
}

const CODECS = { avc: "H.264", hevc: "H.265", vp9: "VP9", av1: "AV1" } as const;
type Codec = keyof typeof CODECS;

/** `draw` puts a frame on the canvas. Each frame lasts 1 / `rate`, however long it takes to draw. */
export async function encode(
  canvas: HTMLCanvasElement,
  rate: number,
  count: number,
  draw: (index: number) => Promise<void>,
): Promise<Video> {
  const { width, height } = canvas;
  if (!("VideoEncoder" in globalThis)) {
    const where = isSecureContext
      ? "in this browser"
      : "on a page that is neither HTTPS nor on this computer";
    throw new Error(`Video cannot be encoded ${where}. A still can be rendered.`);
  }
  const bitrate = QUALITY_VERY_HIGH;
  const codec = await getFirstEncodableVideoCodec(Object.keys(CODECS) as Codec[], { width, height, bitrate });
  if (!codec)
    throw new Error(`This browser cannot encode video of ${width} by ${height} pixels. Choose another size.`);
  const output = new Output({
    format: new Mp4OutputFormat({ fastStart: "in-memory" }),
    target: new BufferTarget(),
  });
  const source = new CanvasSource(canvas, { codec, bitrate });
  output.addVideoTrack(source, { frameRate: rate });
  await output.start();
  try {
    for (let index = 0; index < count; index++) {
      await draw(index);
      await source.add(index / rate, 1 / rate);
    }
  } catch (error) {
    await output.cancel();
    throw error;
  }
  await output.finalize();
  return {
    blob: new Blob([output.target.buffer as ArrayBuffer], { type: "video/mp4" }),
    codec: CODECS[codec as Codec],
  };
}
