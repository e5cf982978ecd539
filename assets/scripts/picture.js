/** Reduces a user's picture or words to black and white dots (dashboard/state/secret_picture.py). The original stays here. */

import { update } from "./dash.js";
import { element } from "./dom.js";
import { edit } from "./edits.js";

const FINE = 8; // pixels looked at along each side of a dot
const LEAST_CONTRAST = 4; // grey levels; a picture with fewer is blank

/** The grey of each pixel, from 0 to 255. Transparency becomes black behind light ink, and white behind dark ink.
 * @param {CanvasImageSource} image @param {number} width @param {number} height */
function greys(image, width, height) {
  const pen = /** @type {CanvasRenderingContext2D} */ (element("canvas", { width, height }).getContext("2d"));
  Object.assign(pen, { imageSmoothingQuality: "high" }).drawImage(image, 0, 0, width, height);
  const { data } = pen.getImageData(0, 0, width, height);
  const ink = new Float32Array(width * height).map((_, at) => 0.3 * data[4 * at] + 0.59 * data[4 * at + 1] + 0.11 * data[4 * at + 2]);
  const ground = ink.reduce((sum, grey, at) => sum + (grey - 128) * data[4 * at + 3], 0) > 0 ? 0 : 255;
  return ink.map((grey, at) => ground + ((grey - ground) * data[4 * at + 3]) / 255);
}

/** The grey of each dot: the mean of its pixels or, on a plain ground, the pixel least like it, which keeps thin lines.
 * @param {Float32Array} pixels @param {number} width @param {number} height Both in dots. */
function shrunk(pixels, width, height) {
  const sorted = pixels.slice().sort();
  const level = (/** @type {number} */ share) => sorted[Math.round(share * (sorted.length - 1))];
  const [ground, isDrawing] = [level(0.5), level(0.85) - level(0.15) < (level(1) - level(0)) / 4];
  return new Float32Array(width * height).map((_, dot) => {
    const corner = FINE * (Math.floor(dot / width) * FINE * width + (dot % width));
    let [sum, furthest] = [0, ground];
    for (let at = 0; at < FINE * FINE; at += 1) {
      const grey = pixels[corner + Math.floor(at / FINE) * FINE * width + (at % FINE)];
      sum += grey;
      if (Math.abs(grey - ground) > Math.abs(furthest - ground)) furthest = grey;
    }
    return isDrawing ? furthest : sum / (FINE * FINE);
  });
}

/** The greys spread from black to white, so that a dim or a pale picture shows. A blank picture becomes all black.
 * @param {Float32Array} dots */
function stretched(dots) {
  const sorted = dots.slice().sort();
  const ranges = [sorted.length >> 7, 0].map((outliers) => [sorted[outliers], sorted[sorted.length - 1 - outliers]]);
  const [dark, light] = ranges.find(([low, high]) => high - low >= LEAST_CONTRAST) ?? [255, 256];
  return dots.map((grey) => 255 * Math.min(1, Math.max(0, (grey - dark) / (light - dark))));
}

/** Greys of `wide` × `tall` dots, centred in the picture and dithered, in URL-safe base 64.
 * @param {Float32Array} dots @param {number} wide @param {number} tall @param {number} width @param {number} height */
function encoded(dots, wide, tall, width, height) {
  const [frame, bytes] = [new Float32Array(width * (height + 2)), new Uint8Array((width * height) / 8)];
  for (let row = 0; row < tall; row += 1) {
    frame.set(dots.subarray(row * wide, (row + 1) * wide), (row + ((height - tall) >> 1)) * width + ((width - wide) >> 1));
  }
  for (let dot = 0; dot < width * height; dot += 1) {
    const grey = frame[dot];
    if (grey >= 128) bytes[dot >> 3] |= 128 >> dot % 8;
    for (const step of [1, 2, width - 1, width, width + 1, 2 * width]) frame[dot + step] += (grey < 128 ? grey : grey - 255) / 8; // Atkinson's dithering
  }
  return btoa(String.fromCharCode(...bytes)).replaceAll("+", "-").replaceAll("/", "_");
}

/** @param {string} src The file, as a data address. @param {number} width @param {number} height */
export async function sendPicture(src, width, height) {
  update("picture-upload", { contents: null }); // or the same file could not be chosen twice
  const image = element("img", { src });
  if (!(await image.decode().then(() => true, () => false))) return edit("picture", null);
  const scale = Math.min(width / image.width, height / image.height);
  const [wide, tall] = [image.width, image.height].map((length) => Math.max(1, Math.round(scale * length)));
  const dots = stretched(shrunk(greys(image, FINE * wide, FINE * tall), wide, tall));
  edit("picture", encoded(dots, wide, tall, width, height));
}

/** Draw words in any script, as large as they fit. @param {string} words @param {number} width @param {number} height */
export function drawWords(words, width, height) {
  const canvas = element("canvas", { width, height });
  const pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
  const fits = (/** @type {string} */ line) => pen.measureText(line.trim()).width <= width - 12;
  let [size, lines] = [53, [words]];
  do {
    [pen.font, lines] = [`600 ${(size -= 1)}px sans-serif`, [""]];
    const parts = new Intl.Segmenter(undefined, { granularity: size > 12 ? "word" : "grapheme" }).segment(words);
    for (const { segment } of parts) lines.push(fits(lines.at(-1) + segment) || !lines.at(-1) ? lines.pop() + segment : segment);
  } while (size > 6 && (1.15 * size * lines.length > height - 8 || !lines.every(fits)));
  const direction = /^\P{L}*[\p{sc=Arabic}\p{sc=Hebrew}]/u.test(words) ? "rtl" : "ltr";
  pen.fillRect(0, 0, width, height);
  Object.assign(pen, { direction, fillStyle: "white", textAlign: "center", textBaseline: "middle" });
  const middle = (height + pen.measureText(lines[0]).actualBoundingBoxAscent - pen.measureText(lines[lines.length - 1]).actualBoundingBoxDescent) / 2;
  lines.forEach((line, row) => pen.fillText(line.trim(), width / 2, middle + 1.15 * size * (row + (1 - lines.length) / 2)));
  const dots = greys(canvas, width, height).map((grey) => Math.min(255, Math.max(0, 4 * (grey - 80)))); // for clean edges
  edit("drawing", [words, encoded(dots, width, height, width, height)]);
}
