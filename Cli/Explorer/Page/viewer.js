import { cleared, make } from "./dom.js";
import { drawOverlays } from "./overlays.js";

/** From this scale on, each pixel has its value written on it. */
const NUMBERED_SCALE = 34;
const MOST_SCALE = 120;

/** @typedef {{ zoom: Zoom | null, grey: (value: number) => number, hidden: string[] }} Look A zoom of null fits the whole frame. */

/** One frame's pixels and marks. It is zoomed by the wheel and moved by dragging. */
export class Viewer {
  /**
   * @param {Frame} frame
   * @param {Pixels} pixels
   * @param {() => Look} lookOf
   * @param {(zoom: Zoom) => void} zoomTo
   */
  constructor(frame, pixels, lookOf, zoomTo) {
    this.frame = frame;
    this.pixels = pixels;
    this.lookOf = lookOf;
    this.canvas = make("canvas", { className: "viewer", ariaLabel: frame.title });
    this.readout = make("output", {}, `${pixels.width} × ${pixels.height} px. Point at a pixel to read it.`);
    new ResizeObserver(() => this.draw()).observe(this.canvas);
    this.canvas.onwheel = (event) => {
      event.preventDefault();
      zoomTo(this.zoomed(event.deltaY < 0 ? 1.4 : 1 / 1.4, this.pixelAt(event)));
    };
    this.canvas.ondblclick = (event) => zoomTo(this.zoomed(4, this.pixelAt(event)));
    this.canvas.onpointerdown = (event) => this.canvas.setPointerCapture(event.pointerId);
    this.canvas.onpointermove = (event) => {
      const { x, y, scale } = this.zoom();
      if (this.canvas.hasPointerCapture(event.pointerId)) {
        zoomTo({ x: x - event.movementX / scale, y: y - event.movementY / scale, scale });
      }

      this.read(this.pixelAt(event));
    };
  }

  /** @returns {Zoom} */
  zoom() {
    return this.lookOf().zoom ?? this.around([[-0.5, -0.5], [this.pixels.width - 0.5, this.pixels.height - 0.5]], 0);
  }

  /**
   * @param {Place[]} places
   * @param {number} marginPx
   * @returns {Zoom} That just holds them.
   */
  around(places, marginPx) {
    const [xs, ys] = [places.map((place) => place[0]), places.map((place) => place[1])];
    const [left, right, top, bottom] = [Math.min(...xs), Math.max(...xs), Math.min(...ys), Math.max(...ys)];
    const [widthPx, heightPx] = [right - left + 2 * marginPx, bottom - top + 2 * marginPx];
    const scale = Math.min(this.canvas.clientWidth / widthPx, this.canvas.clientHeight / heightPx);
    return { x: (left + right) / 2, y: (top + bottom) / 2, scale };
  }

  /**
   * @param {number} factor
   * @param {Place | null} fixed The pixel that stays in its place. Null for the middle one.
   * @returns {Zoom}
   */
  zoomed(factor, fixed = null) {
    const { x, y, scale } = this.zoom();
    const least = Math.min(this.canvas.clientWidth / this.pixels.width, this.canvas.clientHeight / this.pixels.height) / 4;
    const next = Math.max(least, Math.min(MOST_SCALE, factor * scale));
    const [fixedX, fixedY] = fixed ?? [x, y];
    return { x: fixedX + ((x - fixedX) * scale) / next, y: fixedY + ((y - fixedY) * scale) / next, scale: next };
  }

  /** @returns {void} */
  draw() {
    if (this.canvas.clientWidth === 0) {
      return;
    }

    const { grey, hidden } = this.lookOf();
    const { x, y, scale } = this.zoom();
    const context = cleared(this.canvas);

    /** @type {(pixel: Place) => Place} */
    const place = ([column, row]) => [
      this.canvas.clientWidth / 2 + (column - x) * scale,
      this.canvas.clientHeight / 2 + (row - y) * scale,
    ];
    context.putImageData(this.greys(grey), 0, 0);
    if (scale >= NUMBERED_SCALE) {
      this.writeValues(context, place, grey);
    }

    drawOverlays(context, this.frame, place, hidden);
  }

  /**
   * @param {MouseEvent} event
   * @returns {Place}
   */
  pixelAt(event) {
    const { x, y, scale } = this.zoom();
    return [x + (event.offsetX - this.canvas.clientWidth / 2) / scale, y + (event.offsetY - this.canvas.clientHeight / 2) / scale];
  }

  /**
   * @param {Place} pixel
   * @returns {void}
   */
  read(pixel) {
    const [column, row] = pixel.map(Math.round);
    this.readout.value = `x ${column}, y ${row}: ${this.textAt(column, row) ?? "outside the image"}`;
  }

  /**
   * @param {number} column
   * @param {number} row
   * @returns {string | null} Null outside the image.
   */
  textAt(column, row) {
    const { width, height, values } = this.pixels;
    const isInside = column >= 0 && column < width && row >= 0 && row < height;
    return isInside ? `${Number(values[row * width + column].toPrecision(6))}` : null;
  }

  /**
   * @param {number} count Of the canvas's own pixels on one axis.
   * @param {number} middle The frame's pixel in the middle of them.
   * @param {number} size Of the frame on that axis.
   * @returns {[number, number][]} For each, the first of the frame's pixels that it covers, and the one after the last.
   */
  covered(count, middle, size) {
    const step = 1 / (this.zoom().scale * devicePixelRatio);
    return Array.from({ length: count }, (_, index) => {
      const from = middle + 0.5 + (index - count / 2) * step;
      const first = Math.floor(step < 1 ? from + step / 2 : from);
      return [Math.max(0, first), Math.min(size, Math.max(first + 1, Math.floor(from + step)))];
    });
  }

  /**
   * Each of the screen's pixels shows the brightest that it covers, so that no star is lost.
   * @param {(value: number) => number} grey
   * @returns {ImageData}
   */
  greys(grey) {
    const { width, height, values } = this.pixels;
    const image = new ImageData(this.canvas.width, this.canvas.height);
    const columns = this.covered(image.width, this.zoom().x, width);
    let next = 0;
    for (const [top, bottom] of this.covered(image.height, this.zoom().y, height)) {
      for (let index = 0; index < columns.length; index++, next += 4) {
        let brightest = -Infinity;
        for (let row = top; row < bottom; row++) {
          for (let pixel = row * width + columns[index][0]; pixel < row * width + columns[index][1]; pixel++) {
            brightest = values[pixel] > brightest ? values[pixel] : brightest;
          }
        }

        image.data[next] = image.data[next + 1] = image.data[next + 2] = grey(brightest);
        image.data[next + 3] = brightest === -Infinity ? 0 : 255;
      }
    }

    return image;
  }

  /**
   * @param {CanvasRenderingContext2D} context
   * @param {(pixel: Place) => Place} place
   * @param {(value: number) => number} grey
   * @returns {void}
   */
  writeValues(context, place, grey) {
    const { x, y, scale } = this.zoom();
    const [across, down] = [this.canvas.clientWidth / scale / 2 + 1, this.canvas.clientHeight / scale / 2 + 1];
    context.save();
    context.font = "10px system-ui, sans-serif";
    context.textAlign = "center";
    context.textBaseline = "middle";
    for (let row = Math.round(y - down); row <= y + down; row++) {
      for (let column = Math.round(x - across); column <= x + across; column++) {
        context.fillStyle = grey(this.pixels.values[row * this.pixels.width + column]) > 140 ? "#000" : "#b8c2cf";
        context.fillText(this.textAt(column, row) ?? "", ...place([column, row]), scale - 2);
      }
    }

    context.restore();
  }
}
