import { Collection, type Download } from "./collection.js";
import type { Abortable } from "./transport.js";
import type {
  Mesh,
  MeshQuery,
  Surface,
  SurfaceReport,
  SurfaceSamples,
  Topology,
  TopologyQuery,
} from "./types.js";

export class Surfaces extends Collection<Surface> {
  /** `uv` is u, v, u, v, ... */
  sample(
    id: string,
    query: { uv: readonly number[]; patch?: number; revision?: number },
    options: Abortable = {},
  ): Promise<SurfaceSamples> {
    return this.read(id, "samples", query, options);
  }

  mesh(id: string, query: MeshQuery = {}, options: Abortable = {}): Promise<Mesh> {
    return this.read(id, "mesh", query, options);
  }

  topology(id: string, query: TopologyQuery = {}, options: Abortable = {}): Promise<Topology> {
    return this.read(id, "topology", query, options);
  }

  report(id: string, query: { revision?: number } = {}, options: Abortable = {}): Promise<SurfaceReport> {
    return this.read(id, "report", query, options);
  }

  /** The mesh as a file. */
  export(
    id: string,
    query: { format: "obj" | "glb" } & MeshQuery,
    options: Abortable = {},
  ): Promise<Download> {
    return this.download(id, "mesh", query, options);
  }
}
