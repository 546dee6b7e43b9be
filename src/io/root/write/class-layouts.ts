/** The persistent members of the ROOT classes that we write, as of ROOT 6.24. */

export interface Member {
  readonly name: string;
  /** As spelt in C++. */
  readonly type: string;
  /** For an array behind a pointer: the member that holds its length. */
  readonly counter?: string;
  /** A pointer that is never null, whose object is stored in place. */
  readonly inPlace?: boolean;
}

export interface ClassLayout {
  readonly version: number;
  readonly checksum: number;
  readonly bases: readonly string[];
  readonly members: readonly Member[];
}

function layout(version: number, checksum: number, bases: string[], ...members: (Member | Member[])[]): ClassLayout {
  return { version, checksum, bases, members: members.flat() };
}

function members(type: string, ...names: string[]): Member[] {
  return names.map((name) => ({ name, type }));
}

function arrays(type: string, counter: string, ...names: string[]): Member[] {
  return names.map((name) => ({ name, type: `${type}*`, counter }));
}

function leaf(checksum: number, type: string): ClassLayout {
  return layout(1, checksum, ["TLeaf"], members(type, "fMinimum", "fMaximum"));
}

const styled = ["TNamed", "TAttLine", "TAttFill", "TAttMarker"];

const commonLayouts = {
  TObject: layout(1, 2417737773, [], members("unsigned int", "fUniqueID", "fBits")),
  TString: layout(2, 95257, []),
  TNamed: layout(1, 3753331260, ["TObject"], members("TString", "fName", "fTitle")),
  TObjString: layout(1, 2626570240, ["TObject"], members("TString", "fString")),
  TCollection: layout(3, 1474546588, ["TObject"], members("TString", "fName"), members("int", "fSize")),
  TSeqCollection: layout(0, 4234951622, ["TCollection"]),
  TList: layout(5, 1774568379, ["TSeqCollection"]),
  TAttLine: layout(2, 2483504457, [], members("short", "fLineColor", "fLineStyle", "fLineWidth")),
  TAttFill: layout(2, 4292422290, [], members("short", "fFillColor", "fFillStyle")),
  TAttMarker: layout(
    2,
    689802220,
    [],
    members("short", "fMarkerColor", "fMarkerStyle"),
    members("float", "fMarkerSize"),
  ),
};

export const treeLayouts = {
  ...commonLayouts,
  TObjArray: layout(3, 2845730130, ["TSeqCollection"], members("int", "fLowerBound", "fLast")),
  "ROOT::TIOFeatures": layout(1, 446770960, [], members("unsigned char", "fIOBits")),
  TTree: layout(
    20,
    1919213695,
    styled,
    members("Long64_t", "fEntries", "fTotBytes", "fZipBytes", "fSavedBytes", "fFlushedBytes"),
    members("double", "fWeight"),
    members("int", "fTimerInterval", "fScanField", "fUpdate", "fDefaultEntryOffsetLen", "fNClusterRange"),
    members("Long64_t", "fMaxEntries", "fMaxEntryLoop", "fMaxVirtualSize", "fAutoSave", "fAutoFlush", "fEstimate"),
    arrays("Long64_t", "fNClusterRange", "fClusterRangeEnd", "fClusterSize"),
    members("ROOT::TIOFeatures", "fIOFeatures"),
    members("TObjArray", "fBranches", "fLeaves"),
    members("TList*", "fAliases"),
    members("TArrayD", "fIndexValues"),
    members("TArrayI", "fIndex"),
    members("TVirtualIndex*", "fTreeIndex"),
    members("TList*", "fFriends", "fUserInfo"),
    members("TBranchRef*", "fBranchRef"),
  ),
  TBranch: layout(
    13,
    278366892,
    ["TNamed", "TAttFill"],
    members("int", "fCompress", "fBasketSize", "fEntryOffsetLen", "fWriteBasket"),
    members("Long64_t", "fEntryNumber"),
    members("ROOT::TIOFeatures", "fIOFeatures"),
    members("int", "fOffset", "fMaxBaskets", "fSplitLevel"),
    members("Long64_t", "fEntries", "fFirstEntry", "fTotBytes", "fZipBytes"),
    members("TObjArray", "fBranches", "fLeaves", "fBaskets"),
    arrays("int", "fMaxBaskets", "fBasketBytes"),
    arrays("Long64_t", "fMaxBaskets", "fBasketEntry", "fBasketSeek"),
    members("TString", "fFileName"),
  ),
  TLeaf: layout(
    2,
    1830715730,
    ["TNamed"],
    members("int", "fLen", "fLenType", "fOffset"),
    members("bool", "fIsRange", "fIsUnsigned"),
    members("TLeaf*", "fLeafCount"),
  ),
  TLeafO: leaf(44976339, "bool"),
  TLeafB: leaf(253643614, "char"),
  TLeafS: leaf(353169103, "short"),
  TLeafI: leaf(2120920601, "int"),
  TLeafL: leaf(3727820898, "Long64_t"),
  TLeafF: leaf(987602290, "float"),
  TLeafD: leaf(294553462, "double"),
  TLeafC: leaf(4226003699, "int"),
};

export const histogramLayouts = {
  ...commonLayouts,
  THashList: layout(0, 3430828481, ["TList"]),
  TAttAxis: layout(
    4,
    1550843710,
    [],
    members("int", "fNdivisions"),
    members("short", "fAxisColor", "fLabelColor", "fLabelFont"),
    members("float", "fLabelOffset", "fLabelSize", "fTickLength", "fTitleOffset", "fTitleSize"),
    members("short", "fTitleColor", "fTitleFont"),
  ),
  TAxis: layout(
    10,
    1514761840,
    ["TNamed", "TAttAxis"],
    members("int", "fNbins"),
    members("double", "fXmin", "fXmax"),
    members("TArrayD", "fXbins"),
    members("int", "fFirst", "fLast"),
    members("unsigned short", "fBits2"),
    members("bool", "fTimeDisplay"),
    members("TString", "fTimeFormat"),
    members("THashList*", "fLabels"),
    members("TList*", "fModLabs"),
  ),
  TH1: layout(
    8,
    473383108,
    styled,
    members("int", "fNcells"),
    members("TAxis", "fXaxis", "fYaxis", "fZaxis"),
    members("short", "fBarOffset", "fBarWidth"),
    members("double", "fEntries", "fTsumw", "fTsumw2", "fTsumwx", "fTsumwx2", "fMaximum", "fMinimum", "fNormFactor"),
    members("TArrayD", "fContour", "fSumw2"),
    members("TString", "fOption"),
    { name: "fFunctions", type: "TList*", inPlace: true },
    members("int", "fBufferSize"),
    arrays("double", "fBufferSize", "fBuffer"),
    members("TH1::EBinErrorOpt", "fBinStatErrOpt"),
    members("TH1::EStatOverflows", "fStatOverflows"),
  ),
  TH1D: layout(3, 4189148831, ["TH1", "TArrayD"]),
  TH2: layout(5, 25310335, ["TH1"], members("double", "fScalefactor", "fTsumwy", "fTsumwy2", "fTsumwxy")),
  TH2D: layout(4, 2142929648, ["TH2", "TArrayD"]),
  TProfile: layout(
    7,
    1273884244,
    ["TH1D"],
    members("TArrayD", "fBinEntries"),
    members("EErrorType", "fErrorMode"),
    members("double", "fYmin", "fYmax", "fTsumwy", "fTsumwy2"),
    members("TArrayD", "fBinSumw2"),
  ),
};

/** `TArrayD` streams itself, so files describe it only as a base. */
export const classLayouts = { ...treeLayouts, ...histogramLayouts, TArrayD: layout(1, 1899622196, []) };

export type ClassName = keyof typeof classLayouts;
