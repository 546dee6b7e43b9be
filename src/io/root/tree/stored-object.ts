/** Whole numbers that stay in their record until they are needed: most branches' basket tables never are. */
export class StoredArray {
  constructor(
    private readonly view: DataView,
    private readonly start: number,
    readonly length: number,
    private readonly width: 4 | 8,
  ) {}

  /** 0 beyond the end. */
  at(index: number): number {
    if (index >= this.length) return 0;
    const position = this.start + index * this.width;
    if (this.width === 4) return this.view.getUint32(position);
    return this.view.getInt32(position) * 2 ** 32 + this.view.getUint32(position + 4);
  }
}

const NO_NUMBERS = new StoredArray(new DataView(new ArrayBuffer(0)), 0, 0, 4);
const NO_OBJECTS: readonly StoredObject[] = [];

/**
 * A tree, branch, leaf or basket, with the members of use to us under ROOT's names for them. A member that its class
 * or version lacks stays empty.
 */
export class StoredObject {
  name = "";
  title = "";
  /** False for a class that is known by its name alone. */
  isUnderstood = true;

  // Trees and branches.
  fEntries = 0;
  fZipBytes = 0;
  fNClusterRange = 0;
  fBranches = NO_OBJECTS;

  // Branches.
  fLeaves = NO_OBJECTS;
  fWriteBasket = 0;
  fMaxBaskets = 0;
  fBasketBytes = NO_NUMBERS;
  fBasketEntry = NO_NUMBERS;
  fBasketSeek = NO_NUMBERS;
  /** The embedded baskets, each in the slot of its number. */
  fBaskets: readonly (StoredObject | undefined)[] = NO_OBJECTS;
  fFileName = "";

  // Branches of objects.
  fClassName = "";
  fClassVersion = 0;
  fCheckSum = 0;
  fID = 0;
  fType = 0;
  fBranchCount: StoredObject | undefined;

  // Leaves.
  fLen = 0;
  fIsUnsigned = 0;
  fLeafCount: StoredObject | undefined;

  /** An embedded basket's bytes, to be parsed if it is ever read. */
  streamed: Uint8Array | undefined;

  constructor(readonly className: string) {}
}
