import { cleared, make } from "./dom.js";

const MARGIN = { left: 62, right: 16, top: 10, bottom: 38 };

/** A click this near to a point, in the page's pixels, opens it. */
const REACH = 12;

/** Spaces values along one side of a plot: evenly, or logarithmically away from zero if they span more than a decade. */
class Axis {
  /**
   * @param {number[]} values
   * @param {Measure} measure
   * @param {number} from The place of the least.
   * @param {number} to
   */
  constructor(values, measure, from, to) {
    this.least = values.reduce((least, value) => Math.min(least, value), Infinity);
    this.most = values.reduce((most, value) => Math.max(most, value), -Infinity);
    const isWide = measure.linearBelow > 0 && this.most > 10 * Math.max(this.least, measure.linearBelow);
    this.linearBelow = isWide ? measure.linearBelow : 0;
    this.from = from;
    this.to = to;
  }

  /**
   * @param {number} value
   * @returns {number}
   */
  place(value) {
    /** @type {(one: number) => number} */
    const spaced = (one) => (this.linearBelow > 0 ? Math.asinh(one / this.linearBelow) : one);
    const span = spaced(this.most) - spaced(this.least);
    const share = span > 0 ? 0.03 + (0.94 * (spaced(value) - spaced(this.least))) / span : 0.5;
    return this.from + share * (this.to - this.from);
  }

  /**
   * @param {number} apart The least distance between two, in the page's pixels.
   * @returns {number[]} Round values, the roundest first.
   */
  ticks(apart) {
    const power = 10 ** Math.floor(Math.log10(this.most - this.least || 1));
    const room = Math.abs(this.to - this.from) / apart;
    const step = [0.1, 0.2, 0.5, 1, 2, 5, 10].map((one) => one * power).find((one) => (this.most - this.least) / one < room) ?? power;
    const decades = Array.from({ length: 12 }, (_, index) => this.linearBelow * 10 ** index);
    const round = this.linearBelow > 0
      ? [0, ...[1, -1, 3].flatMap((factor) => decades.map((decade) => factor * decade))]
      : Array.from({ length: Math.ceil(room) + 2 }, (_, index) => (Math.ceil(this.least / step) + index) * step);

    /** @type {number[]} */
    const ticks = [];
    for (const value of round.filter((one) => one >= this.least && one <= this.most)) {
      if (ticks.every((tick) => Math.abs(this.place(tick) - this.place(value)) >= 0.9 * apart)) {
        ticks.push(value);
      }
    }

    return ticks.length > 0 ? ticks : [this.least];
  }
}

/**
 * @param {number} value
 * @returns {string}
 */
function figure(value) {
  return Number(value.toPrecision(5)).toLocaleString("en", { maximumFractionDigits: 9 });
}

/** One figure of the frames against another. */
export class ScatterPlot {
  /** @param {(frame: FrameAddress) => void} open */
  constructor(open) {
    this.element = make("canvas", { className: "plot", ariaLabel: "A plot of the frames. The table has them too." });

    /** @type {{ x: number, y: number, point: number[] }[]} */
    this.drawn = [];

    /** @type {() => void} */
    this.redraw = () => {};
    new ResizeObserver(() => this.redraw()).observe(this.element);
    this.element.onpointermove = (event) => {
      const point = this.pointAt(event);
      this.element.classList.toggle("near", point !== null);
      this.element.title = point === null ? "" : `${figure(point[0])}, ${figure(point[1])}`;
    };
    this.element.onclick = (event) => {
      const point = this.pointAt(event);
      if (point !== null) {
        open({ case: point[3], sample: point[4], frame: point[5] });
      }
    };
  }

  /**
   * @param {Plot} plot
   * @param {Measure} x
   * @param {Measure} y
   * @returns {void}
   */
  show(plot, x, y) {
    this.redraw = () => this.draw(plot.points, x, y);
    this.redraw();
  }

  /**
   * @param {MouseEvent} event
   * @returns {number[] | null} The nearest within reach. Of two in one place, the one on top.
   */
  pointAt(event) {
    let nearest = null;
    let least = REACH;
    for (const { x, y, point } of this.drawn) {
      const distance = Math.hypot(x - event.offsetX, y - event.offsetY);
      [nearest, least] = distance <= least ? [point, distance] : [nearest, least];
    }

    return nearest;
  }

  /**
   * @param {number[][]} points
   * @param {Measure} xMeasure
   * @param {Measure} yMeasure
   * @returns {void}
   */
  draw(points, xMeasure, yMeasure) {
    const context = cleared(this.element);
    const [right, bottom] = [this.element.clientWidth - MARGIN.right, this.element.clientHeight - MARGIN.bottom];
    const xAxis = new Axis(points.map((point) => point[0]), xMeasure, MARGIN.left, right);
    const yAxis = new Axis(points.map((point) => point[1]), yMeasure, bottom, MARGIN.top);
    this.drawn = points.map((point) => ({ x: xAxis.place(point[0]), y: yAxis.place(point[1]), point }));
    context.textBaseline = "middle";
    context.textAlign = "center";
    if (points.length === 0) {
      context.fillText("None of these frames has both figures.", right / 2, bottom / 2);
      return;
    }

    context.fillText(xMeasure.label, (MARGIN.left + right) / 2, bottom + 29);
    for (const tick of xAxis.ticks(70)) {
      context.fillStyle = "#e8ebef";
      context.fillRect(xAxis.place(tick), MARGIN.top, 1, bottom - MARGIN.top);
      context.fillStyle = "#5a6675";
      context.fillText(figure(tick), xAxis.place(tick), bottom + 11);
    }

    context.textAlign = "right";
    for (const tick of yAxis.ticks(26)) {
      context.fillStyle = "#e8ebef";
      context.fillRect(MARGIN.left, yAxis.place(tick), right - MARGIN.left, 1);
      context.fillStyle = "#5a6675";
      context.fillText(figure(tick), MARGIN.left - 6, yAxis.place(tick));
    }

    context.fillStyle = "#0072b299";
    context.strokeStyle = "#c0322b";
    context.lineWidth = 1.5;
    for (const { x, y, point } of this.drawn) {
      if (point[2] === 0) {
        context.fillRect(x - 1.5, y - 1.5, 3, 3);
      } else {
        context.stroke(new Path2D(`M${x - 3} ${y - 3}l6 6m0 -6l-6 6`));
      }
    }
  }
}
