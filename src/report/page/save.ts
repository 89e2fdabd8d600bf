import type { Drawing } from '../charts/chart.js';
import { h } from './dom.js';

/** How long a saved chart's address stays valid. */
const DOWNLOAD_MS = 10_000;
/** A PNG has this many pixels for each of the drawing's, so that it stays sharp on a slide. */
const PNG_DENSITY = 3;
const SVG_TYPE = 'image/svg+xml';

const textOf = (drawing: Drawing) => new XMLSerializer().serializeToString(drawing);

export function saveSvg(drawing: Drawing, name: string): void {
  download(new Blob([textOf(drawing)], { type: SVG_TYPE }), `${name}.svg`);
}

export function savePng(drawing: Drawing, name: string): void {
  const image = new Image();
  image.onload = () => {
    const canvas = h('canvas');
    canvas.width = PNG_DENSITY * drawing.width.baseVal.value;
    canvas.height = PNG_DENSITY * drawing.height.baseVal.value;
    canvas.getContext('2d')?.drawImage(image, 0, 0, canvas.width, canvas.height);
    canvas.toBlob((blob) => blob && download(blob, `${name}.png`));
  };
  // The page's policy lets it load images from data addresses alone.
  image.src = `data:${SVG_TYPE};charset=utf-8,${encodeURIComponent(textOf(drawing))}`;
}

function download(blob: Blob, name: string): void {
  const href = URL.createObjectURL(blob);
  h('a', { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), DOWNLOAD_MS);
}
