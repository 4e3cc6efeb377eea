// Colours stay in sRGB throughout, so that the legend's swatches match the picture.
// The build leaves out three's own shaders: its built-in materials and `#include` cannot be used.

export const GROUP_COLORS = 8;

/** A vertex's w is its group, of which `digit` picks an octal digit. A negative one is moved out of sight. */
const GROUPED = /* glsl */ `
  uniform vec3 colors[${GROUP_COLORS}];
  uniform float digit;
  varying vec3 tint;
  vec4 place(vec4 vertex) {
    tint = colors[int((max(vertex.w, 0.) + .5) / digit) % ${GROUP_COLORS}];
    return vertex.w < 0. ? vec4(2., 2., 2., 1.) : projectionMatrix * modelViewMatrix * vec4(vertex.xyz, 1.);
  }`;

export const PLAIN = {
  vertexShader: /* glsl */ `${GROUPED}
    attribute vec4 vertex;
    void main() { gl_Position = place(vertex); }`,
  fragmentShader: /* glsl */ `
    uniform float opacity;
    varying vec3 tint;
    void main() { gl_FragColor = vec4(tint, opacity); }`,
};

/** A segment as a quad `size` pixels wide, with round ends if `cap` is 1. */
export const STROKE = {
  vertexShader: /* glsl */ `${GROUPED}
    attribute vec4 tail, head;
    uniform vec2 viewport;
    uniform float size, cap;
    varying vec3 spot;
    void main() {
      vec4 a = place(tail), b = place(head);
      if (min(a.w, b.w) <= 0.) { gl_Position = vec4(2., 2., 2., 1.); return; }
      vec2 way = (b.xy / b.w - a.xy / a.w) * viewport / 2.;
      float reach = length(way);
      way = reach > 0. ? way / reach : vec2(1., 0.);
      gl_Position = position.x < 0. ? a : b;
      gl_Position.xy += (way * position.x * cap + vec2(-way.y, way.x) * position.y) * size / viewport * gl_Position.w;
      // In half widths from the middle of the segment. The last is where the cap begins.
      spot = vec3(position.x * (reach / size + cap), position.y, reach / size);
    }`,
  fragmentShader: /* glsl */ `
    uniform float opacity;
    varying vec3 tint, spot;
    void main() {
      float beyond = abs(spot.x) - spot.z;
      if (beyond > .3 && length(vec2(beyond, spot.y)) > 1.) discard;
      gl_FragColor = vec4(tint, opacity);
    }`,
};

/** A disc `size` pixels across with a rim. `fill` 0 makes it a ring. */
export const DOT = {
  vertexShader: /* glsl */ `${GROUPED}
    attribute vec4 vertex;
    uniform float size, pixelRatio;
    void main() {
      gl_Position = place(vertex);
      gl_PointSize = size * pixelRatio;
    }`,
  fragmentShader: /* glsl */ `
    uniform float size, fill, opacity;
    uniform vec3 rim;
    varying vec3 tint;
    void main() {
      float inset = (.5 - distance(gl_PointCoord, vec2(.5))) * size;
      float inside = smoothstep(2., 3., inset);
      gl_FragColor = vec4(mix(rim, tint, inside * fill), smoothstep(0., 1., inset) * mix(1., fill, inside) * opacity);
    }`,
};

/** A picture `extent` pixels large, whose point `anchor` (from 0 to 1) is at the object's position. */
export const BILLBOARD = {
  vertexShader: /* glsl */ `
    uniform vec2 viewport, extent, anchor;
    varying vec2 spot;
    void main() {
      spot = position.xy * .5 + .5;
      gl_Position = projectionMatrix * modelViewMatrix[3];
      vec2 corner = floor((gl_Position.xy / gl_Position.w * .5 + .5) * viewport - anchor * extent + .5);
      gl_Position.xy = ((corner + spot * extent) / viewport * 2. - 1.) * gl_Position.w;
    }`,
  fragmentShader: /* glsl */ `
    uniform sampler2D map;
    varying vec2 spot;
    void main() { gl_FragColor = texture2D(map, spot); }`,
};

/** Two-sided, and lit from over the viewer's shoulder. */
const LIT = /* glsl */ `
  uniform float opacity, contrast, gloss;
  varying vec3 tint, facing, sight;
  void main() {
    vec3 eye = normalize(-sight), n = normalize(facing);
    n *= dot(n, eye) < 0. ? -1. : 1.;
    vec3 key = normalize(vec3(-.35, .6, .72));
    float light = .62 * (.5 + .5 * dot(n, key)) * (.5 + .5 * dot(n, key)) + .38 * dot(n, eye);
    float shine = gloss * pow(max(dot(n, normalize(key + eye)), 0.), 36.);
    gl_FragColor = vec4(tint * (1. + contrast * (light - .85)) + shine, opacity);
  }`;

/** Its depth is pushed back by `relief`, so that charts and chords that dip just below it still show. */
export const SURFACE = {
  vertexShader: /* glsl */ `
    attribute float shade;
    uniform vec3 colors[${GROUP_COLORS}];
    uniform float relief;
    varying vec3 tint, facing, sight;
    void main() {
      tint = mix(colors[0], colors[1], shade);
      facing = normalMatrix * normal;
      sight = (modelViewMatrix * vec4(position, 1.)).xyz;
      gl_Position = projectionMatrix * vec4(sight + normalize(sight) * relief, 1.);
    }`,
  fragmentShader: LIT,
};
