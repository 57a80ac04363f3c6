// Paints the rasters, strokes and labels of layout.py on a canvas, as export.py does with Matplotlib.

const FONT = '"DejaVu Sans", Verdana, Arial, sans-serif';

export const channels = (color) => (color[0] === "#" ? color.match(/\w\w/g).map((h) => parseInt(h, 16)) : color.match(/[\d.]+/g).slice(0, 3).map(Number));
const luminance = (rgb) => [0.2126, 0.7152, 0.0722].reduce((sum, weight, i) => sum + weight * (rgb[i] / 255) ** 2.2, 0);

// Colours are chosen for white paper. On dark paper, greys and pale bands are turned round, and a
// method's colour keeps its hue and is only lightened until it stands out.
export function onPaper(color, paper) {
  const [own, back] = [channels(color), channels(paper)];
  if (luminance(back) > 0.3) return color;
  const mix = (from, to, share) => from.map((value, i) => value + share * (to[i] - value));
  let rgb = own;
  if (own[0] === own[1] && own[1] === own[2]) rgb = mix(back, [255, 255, 255], 1 - own[0] / 255);
  else if (luminance(own) > 0.7) rgb = mix(back, own, 0.28);
  else while (luminance(rgb) + 0.05 < Math.min(1, 4.5 * (luminance(back) + 0.05))) rgb = mix(rgb, [255, 255, 255], 0.05);
  return `rgb(${rgb.map(Math.round)})`;
}

function addMarker(pen, marker, x, y, r) {
  const join = (...corners) => corners.forEach(([dx, dy], i) => pen[i ? "lineTo" : "moveTo"](x + dx * r, y + dy * r));
  if (marker === "o") {
    pen.moveTo(x + r, y);
    pen.arc(x, y, r, 0, 2 * Math.PI);
  } else if (marker === "D") {
    join([1.41, 0], [0, 1.41], [-1.41, 0], [0, -1.41]);
  } else if ("^v".includes(marker)) {
    const up = marker === "^" ? 1 : -1;
    join([-1, -up], [0, up], [1, -up]);
  } else if (marker === "x") {
    join([-1, -1], [1, 1]);
    join([-1, 1], [1, -1]);
  } else {
    join([0, -1], [0, 1]);
  }
}

function paintStroke(pen, { color, dashes, linewidth, marker, markersize, clip }, xy) {
  const trace = (visit) => {
    pen.beginPath();
    for (let i = 0, penDown = false; i < xy.length; i += 2) {
      const present = Number.isFinite(xy[i] + xy[i + 1]);
      if (present) visit(xy[i], xy[i + 1], penDown);
      penDown = present;
    }
  };
  pen.save();
  if (clip) {
    pen.beginPath();
    pen.rect(...clip);
    pen.clip();
  }
  pen.strokeStyle = pen.fillStyle = color;
  if (dashes) {
    trace((x, y, penDown) => (penDown ? pen.lineTo(x, y) : pen.moveTo(x, y)));
    pen.lineWidth = linewidth;
    pen.lineJoin = "bevel";
    pen.setLineDash(dashes.map((length) => length * linewidth));
    pen.stroke();
    pen.setLineDash([]);
  }
  if (marker) {
    trace((x, y) => addMarker(pen, marker, x, y, markersize / 2));
    pen.lineWidth = 2;
    "|x".includes(marker) ? pen.stroke() : pen.fill();
  }
  pen.restore();
}

// A photograph keeps its own greys on any paper, and its pixels stay squares.
function paintRaster(pen, { box: [left, bottom, width, height], shape: [rows, columns] }, greys) {
  const image = new ImageData(columns, rows);
  image.data.fill(255);
  for (let i = 0; i < greys.length; i++) {
    image.data[4 * i] = image.data[4 * i + 1] = image.data[4 * i + 2] = greys[i];
  }
  const source = Object.assign(document.createElement("canvas"), { width: columns, height: rows });
  source.getContext("2d").putImageData(image, 0, 0);
  pen.save();
  pen.imageSmoothingEnabled = false;
  pen.transform(1, 0, 0, -1, left, bottom + height); // its rows run downwards
  pen.drawImage(source, 0, 0, width, height);
  pen.restore();
}

// The canvas gets a pixel for each of the screen's. The last argument says what it is painted on.
export function paint(canvas, { parts, points }, { width: room, density = 1, color: paper = "#FFFFFF" }) {
  const { size, strokes, labels, rasters = [] } = parts ? JSON.parse(parts) : { size: [960, 460], strokes: [], labels: [] };
  const [width, height] = size;
  const scale = ((room ?? width) * Math.max(1, density)) / width;
  const pixels = size.map((length) => Math.round(scale * length));
  if (canvas.width !== pixels[0] || canvas.height !== pixels[1]) [canvas.width, canvas.height] = pixels;
  const pen = canvas.getContext("2d");
  pen.setTransform(scale, 0, 0, -scale, 0, scale * height);
  pen.fillStyle = paper;
  pen.fillRect(-1, -1, width + 2, height + 2);
  if (!parts) return;

  const bytes = points.buffer.slice(points.byteOffset, points.byteOffset + points.byteLength);
  const xy = new Float32Array(bytes, 0, 2 * strokes.reduce((sum, stroke) => sum + stroke.count, 0));
  let offset = xy.byteLength;
  for (const raster of rasters) {
    const greys = new Uint8Array(bytes, offset, raster.shape[0] * raster.shape[1]);
    paintRaster(pen, raster, greys);
    offset += greys.length;
  }
  let start = 0;
  for (const stroke of strokes) {
    paintStroke(pen, { ...stroke, color: onPaper(stroke.color, paper) }, xy.subarray(start, (start += 2 * stroke.count)));
  }
  for (const [x, y, text, size, align, turned, color] of labels) {
    pen.setTransform(scale, 0, 0, scale, scale * x, scale * (height - y));
    if (turned) pen.rotate(-Math.PI / 2);
    pen.font = `${size}px ${FONT}`;
    pen.textAlign = align;
    pen.fillStyle = onPaper(color, paper);
    pen.fillText(text, 0, 0.35 * size);
  }
  canvas.dataset.frame = Number(canvas.dataset.frame ?? 0) + 1;
}
