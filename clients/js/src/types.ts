// Short names for the types that are generated from proto/openapi.yaml.

import type { components, paths } from "./schema.js";
import type { Query } from "./transport.js";

type Schemas = components["schemas"];

/** The query parameters of a GET, except `format`, which each method sets for itself. */
type QueryOf<Path extends keyof paths> = paths[Path] extends { get: { parameters: { query?: infer Found } } }
  ? Omit<NonNullable<Found>, "format">
  : never;

export type Track = Schemas["Track"];
export type TrackKey = Schemas["TrackKey"];
export type TrackSamples = Schemas["TrackSamples"];
export type TrackSegments = Schemas["TrackSegments"];
export type Camera = Schemas["Camera"];
export type CameraKey = Schemas["CameraKey"];
export type Follow = Schemas["Follow"];
export type Shake = Schemas["Shake"];
export type Shot = Schemas["Shot"];
export type CameraSamples = Schemas["CameraSamples"];
export type CameraSegments = Schemas["CameraSegments"];
export type BezierPath = Schemas["BezierPath"];
export type Stored<Document> = Document & Schemas["Stored"];
export type Listed = Schemas["List"]["items"][number];
export type Revision = Schemas["Revisions"]["items"][number];
export type Report = Schemas["Report"];
export type Closest = Schemas["TrackClosest"] | Schemas["CameraClosest"];
export type Problem = Schemas["Problem"];
export type Warning = Schemas["Warning"];
export type ManyQuery = QueryOf<"/v1/samples">;
export type ManySamples = Schemas["ManySamples"];

export type Imported = Schemas["Imported"];
export type ImportQuery = NonNullable<paths["/v1/import"]["post"]["parameters"]["query"]>;

export type Surface = Schemas["Surface"];
export type SurfaceSamples = Schemas["SurfaceSamples"];
export type SurfaceReport = Schemas["SurfaceReport"];
export type MeshQuery = QueryOf<"/v1/surfaces/{id}/mesh">;
export type Mesh = Schemas["Mesh"];
export type TopologyQuery = QueryOf<"/v1/surfaces/{id}/topology">;
export type Topology = Schemas["Topology"];

/** What differs between tracks and cameras. */
export interface MotionTypes {
  document: unknown;
  key: unknown;
  samples: unknown;
  segments: unknown;
  sampleQuery: Query;
  segmentsQuery: Query;
  reportQuery: Query;
  closestQuery: Query;
}

export interface TrackTypes extends MotionTypes {
  document: Track;
  key: TrackKey;
  samples: TrackSamples;
  segments: TrackSegments;
  sampleQuery: QueryOf<"/v1/tracks/{id}/samples">;
  segmentsQuery: QueryOf<"/v1/tracks/{id}/segments">;
  reportQuery: QueryOf<"/v1/tracks/{id}/report">;
  closestQuery: QueryOf<"/v1/tracks/{id}/closest">;
}

export interface CameraTypes extends MotionTypes {
  document: Camera;
  key: CameraKey;
  samples: CameraSamples;
  segments: CameraSegments;
  sampleQuery: QueryOf<"/v1/cameras/{id}/samples">;
  segmentsQuery: QueryOf<"/v1/cameras/{id}/segments">;
  reportQuery: QueryOf<"/v1/cameras/{id}/report">;
  closestQuery: QueryOf<"/v1/cameras/{id}/closest">;
}
