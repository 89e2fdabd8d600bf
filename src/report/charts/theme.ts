export interface Theme {
  readonly paper: string;
  readonly ink: string;
  readonly grey: string;
  /** For what stands behind the data. */
  readonly pale: string;
  /** For types, learners and sellers, and for nothing else. */
  readonly colours: readonly string[];
}

/** Okabe and Ito's colours, then some of Paul Tol's: both sets were chosen for colour-blind readers. */
export const LIGHT: Theme = {
  paper: '#ffffff',
  ink: '#1a1a1a',
  grey: '#8a8a8a',
  pale: '#d0d0d0',
  colours:
    '#0072b2 #e69f00 #009e73 #cc79a7 #56b4e9 #d55e00 #332288 #999933 #882255 #44aa99 #ddcc77 #117733'.split(
      ' ',
    ),
};

/** The same hues, with the dark ones made lighter. */
export const DARK: Theme = {
  paper: '#16181c',
  ink: '#e8e8e8',
  grey: '#8f949c',
  pale: '#4a4e56',
  colours:
    '#3d93e0 #e69f00 #10b688 #d68bb4 #8fd3f8 #f0742a #9787ee #adad45 #d0477f #6cd0c0 #e6d890 #54a648'.split(
      ' ',
    ),
};

/** With more types than this, colours and a legend cannot tell them apart, so charts and pages take another form. */
export const FEW_TYPES = 8;

const DASHES = [undefined, '7 2', '2 2', '7 2 2 2', '12 3'];
/** Past this many series colour alone is not enough, so lines differ in their dashes too. */
const SERIES_PER_DASH = 6;

export interface Look {
  readonly colour: string;
  readonly dash?: string;
  /** The position of the type or learner that it stands for. Pointing at it lifts all that has the same. */
  readonly series?: number;
}

export function lookOf(series: number, { colours }: Theme = LIGHT): Look {
  return {
    series,
    colour: colours[series % colours.length],
    dash: DASHES[Math.floor(series / SERIES_PER_DASH) % DASHES.length],
  };
}
