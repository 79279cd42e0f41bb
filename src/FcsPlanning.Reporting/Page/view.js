const WIDTH = 1080;

// Which part of the world is in the frame.
class View {
  constructor(roads) {
    const box = { left: Infinity, right: -Infinity, bottom: Infinity, top: -Infinity };
    for (const { course } of roads) {
      for (let k = 0; k < course.length; k += 2) {
        box.left = Math.min(box.left, course[k]);
        box.right = Math.max(box.right, course[k]);
        box.bottom = Math.min(box.bottom, course[k + 1]);
        box.top = Math.max(box.top, course[k + 1]);
      }
    }
    const across = Math.max(box.right - box.left, 0.01);
    const upward = Math.max(box.top - box.bottom, 0.01);
    const margin = 90;
    this.height = Math.round(Math.min(820, Math.max(520, (WIDTH * upward) / across + margin)));
    this.wholeScale = Math.min((WIDTH - 2 * margin) / across, (this.height - margin) / upward);

    // Paths are written from the middle, since a browser draws with single precision.
    this.originX = (box.left + box.right) / 2;
    this.originY = (box.bottom + box.top) / 2;
    this.reset();
  }

  reset() {
    this.scale = this.wholeScale;
    this.x = WIDTH / 2;
    this.y = this.height / 2;
  }

  pan(right, down) {
    this.x += right;
    this.y += down;
  }

  zoom(factor, x = WIDTH / 2, y = this.height / 2) {
    const scale = Math.min(200 * this.wholeScale, Math.max(0.5 * this.wholeScale, factor * this.scale));
    this.x = x + ((this.x - x) * scale) / this.scale;
    this.y = y + ((this.y - y) * scale) / this.scale;
    this.scale = scale;
  }

  place(point) {
    return { x: this.x + this.scale * (point.x - this.originX), y: this.y - this.scale * (point.y - this.originY) };
  }

  holds(box) {
    return box.left >= 0 && box.right <= WIDTH && box.top >= 0 && box.bottom <= this.height;
  }

  path(courses) {
    const steps = [];
    for (const course of courses) {
      for (let k = 0; k < course.length; k += 2) {
        const x = (course[k] - this.originX).toFixed(2);
        const y = (this.originY - course[k + 1]).toFixed(2);
        steps.push(`${k === 0 ? "M" : "L"}${x} ${y}`);
      }
    }
    return steps.join("");
  }
}
