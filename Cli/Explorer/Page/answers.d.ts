// What the explorer's server sends.

type Place = [number, number];

interface FrameAddress { case: number; sample: number; frame: number }

interface Measure { name: string; label: string; linearBelow: number; isListed: boolean }

interface Group { number: number; case: number; count: number; cause: string; title: string; description: string; cure: string }

interface Run {
  name: string;
  isCampaign: boolean;
  frames: number;
  cases: string[];
  bodies: string[];
  warnings: string[];
  measures: Measure[];
  groups: Group[];
}

interface Row {
  address: FrameAddress;
  file: string | null;
  body: string;
  outcome: string;
  reason: string;
  groups: number[];
  figures: (number | null)[];
}

interface Page { total: number; failed: number; page: number; pages: number; rows: Row[] }

/** Each point is x, y, 1 if it failed, and its case, sample and frame. */
interface Plot { frames: number; points: number[][] }

interface PlaceInList { row: Row | null; place: number | null; total: number; previous: FrameAddress | null; next: FrameAddress | null }

interface Setting { key: string; value: string; choices: string[] }

interface BodyMarks {
  name: string;
  predicted: Place | null;
  ellipse: Place[];
  measured: Place | null;
  truth: Place | null;
  outline: Place[];
  limb: { at: Place; outward: Place; residualPx: number; isUsed: boolean }[];
  residualScale: number;
  tracks: { from: Place; to: Place; isUsed: boolean }[];
}

interface Frame {
  title: string;
  warnings: string[];
  image: { width: number; height: number; isFloat: boolean } | null;
  stages: { stage: string; text: string }[];
  hasFailed: boolean;
  stars: { at: Place; magnitude: number; hip: number }[];
  spikes: Place[];
  rejected: Place[];
  bodies: BodyMarks[];
  compass: { north: Place; east: Place } | null;
}

interface Pixels { width: number; height: number; values: Uint16Array | Float32Array }

/** The pixel in the middle of a viewer, and the screen's pixels to one of the frame's. */
interface Zoom { x: number; y: number; scale: number }

/** A view of the page. It is told each time that the address changes. */
interface View { element: HTMLElement; show(): Promise<void>; key(event: KeyboardEvent): boolean }
