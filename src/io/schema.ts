export type StoredType =
  | "bool"
  | "int8"
  | "uint8"
  | "int16"
  | "uint16"
  | "int32"
  | "uint32"
  | "int64"
  | "uint64"
  | "float32"
  | "float64"
  | "string";

export interface Branch {
  readonly name: string;
  readonly type: StoredType;
  /** Any number of values per event; fixed arrays are lists too. */
  readonly list: boolean;
  /** Set only when the file may really hold nulls here, not when its format merely allows them. */
  readonly optional?: boolean;
  readonly description?: string;
}

/** A branch that exists but cannot be read. Only its use is an error. */
export interface RefusedBranch {
  readonly name: string;
  readonly reason: string;
}

export interface Schema {
  readonly branches: readonly Branch[];
  readonly refused: readonly RefusedBranch[];
}

export function isWide(type: StoredType): boolean {
  return type === "int64" || type === "uint64";
}

export function isFloat(type: StoredType): boolean {
  return type === "float32" || type === "float64";
}
