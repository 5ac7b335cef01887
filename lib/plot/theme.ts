// One look for every figure, in colours that stay apart with any common colour blindness. A unit is a point, 1/72 inch.
import type { Config } from 'vega-lite';

export const POINTS_PER_INCH = 72;
export const POINTS_PER_MM = POINTS_PER_INCH / 25.4;
export const FONT = 'DejaVu Sans';
export const LABEL_SIZE = 10;
export const TITLE_SIZE = 13;
/** The margin around a chart. */
export const PADDING = 10;

// Okabe and Ito's palette. Its green comes late, because it is near the teal of LOWER, and its faint yellow last.
export const PALETTE = ['#0072b2', '#d55e00', '#cc79a7', '#e69f00', '#56b4e9', '#000000', '#009e73', '#f0e442'];
export const [BLUE, , , ORANGE, SKY] = PALETTE;
/** Paul Tol's wine and teal. They show the direction of a difference, so no group has them. */
export const [HIGHER, LOWER] = ['#882255', '#44aa99'];
/** What did not pass a test. */
export const FAINT = '#bdbdbd';
export const HIGHLIGHT = '#fdf3c8';
export const INK = '#222222';
export const GREY = '#999999';
/** The colour of whatever has no value. */
export const BLANK = '#d9d9d9';
export const SEQUENTIAL = 'viridis';

export const THEME: Config = {
  // Verdana is as wide as DejaVu Sans, so the layout of an SVG holds on machines that have only it.
  font: `${FONT}, Verdana, sans-serif`,
  background: 'white',
  padding: PADDING,
  aria: false,
  view: { stroke: null },
  concat: { spacing: 24 },
  mark: { color: BLUE },
  text: { color: INK, fontSize: LABEL_SIZE },
  title: {
    anchor: 'start',
    color: INK,
    fontSize: TITLE_SIZE,
    offset: 10,
    subtitleColor: '#555555',
    subtitleFontSize: LABEL_SIZE,
    subtitlePadding: 5,
  },
  // A limit of 0 means none: a name that is cut short may no longer tell two samples apart.
  axis: {
    domainColor: INK,
    tickColor: INK,
    gridColor: '#ececec',
    labelColor: INK,
    labelFontSize: LABEL_SIZE,
    labelLimit: 0,
    labelSeparation: 6,
    labelFlush: false,
    maxExtent: 100_000,
    titleColor: INK,
    titleFontSize: 11,
    titleFontWeight: 'normal',
    titlePadding: 8,
  },
  legend: {
    labelColor: INK,
    labelFontSize: LABEL_SIZE,
    labelLimit: 0,
    symbolLimit: 0,
    symbolOpacity: 1,
    titleColor: INK,
    titleFontSize: LABEL_SIZE,
    titleLimit: 0,
    gradientThickness: 12,
  },
};
