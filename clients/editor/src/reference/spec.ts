// The parts of OpenAPI 3.1 that the reference shows.

export interface Schema {
  $ref?: string;
  type?: string | string[];
  description?: string;
  enum?: unknown[];
  const?: unknown;
  default?: unknown;
  items?: Schema;
  properties?: Record<string, Schema>;
  additionalProperties?: Schema | boolean;
  required?: string[];
  allOf?: Schema[];
  oneOf?: Schema[];
  anyOf?: Schema[];
  minimum?: number;
  maximum?: number;
}

export interface Parameter {
  $ref?: string;
  name: string;
  in: string;
  required?: boolean;
  description?: string;
  schema?: Schema;
}

/** A request's body, or a response. */
export interface Payload {
  $ref?: string;
  description?: string;
  content?: Record<
    string,
    { schema?: Schema; example?: unknown; examples?: Record<string, { value?: unknown }> }
  >;
}

export interface Operation {
  operationId: string;
  summary?: string;
  description?: string;
  tags?: string[];
  parameters?: Parameter[];
  requestBody?: Payload;
  responses: Record<string, Payload>;
}

export type Route = Operation & { method: string; path: string; parameters: Parameter[] };

const METHODS = ["get", "post", "put", "delete"] as const;

export interface SpecData {
  info: { title: string; version: string; description?: string };
  tags?: { name: string; description?: string }[];
  paths: Record<string, { parameters?: Parameter[] } & Partial<Record<(typeof METHODS)[number], Operation>>>;
  components: { schemas: Record<string, Schema> };
}

export class Spec {
  constructor(readonly data: SpecData) {}

  /** What a reference points to, with anything that is written beside the reference laid over it. */
  resolve<T extends { $ref?: string }>(item: T): T {
    const { $ref, ...beside } = item;
    if (!$ref) return item;
    const names = $ref.split("/").slice(1);
    const found = names.reduce<unknown>((node, name) => (node as Record<string, unknown>)[name], this.data);
    return { ...this.resolve(found as T), ...beside };
  }

  routes(): Route[] {
    return Object.entries(this.data.paths).flatMap(([path, item]) =>
      METHODS.flatMap((method) => {
        const operation = item[method];
        const parameters = [...(item.parameters ?? []), ...(operation?.parameters ?? [])];
        return operation
          ? [{ ...operation, method, path, parameters: parameters.map((one) => this.resolve(one)) }]
          : [];
      }),
    );
  }

  /** An object's fields, with those that it inherits. */
  fieldsOf(schema: Schema): { name: string; schema: Schema; required: boolean }[] {
    const { allOf = [], properties = {}, required = [] } = this.resolve(schema);
    return [
      ...allOf.flatMap((part) => this.fieldsOf(part)),
      ...Object.entries(properties).map(([name, own]) => ({
        name,
        schema: own,
        required: required.includes(name),
      })),
    ];
  }
}
