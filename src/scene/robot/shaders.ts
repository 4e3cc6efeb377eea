/**
 * Solids in one mesh. Each vertex looks up its frame in `poses`, which has a row of three texels per frame. The
 * solids of the world have negative frames, one each. A vertex's own colour counts by its alpha times `ownColor`.
 */
const PLACED = /* glsl */ `
  attribute float frame;
  attribute vec4 paint;
  uniform highp sampler2D poses;
  uniform vec3 colors[1], alarm;
  uniform vec2 touching;
  uniform float ownColor, relief;
  varying vec3 tint, facing, sight, place, upright;
  void main() {
    mat3 turn = mat3(1.);
    vec3 shift = vec3(0.);
    if (frame >= 0.) {
      vec4 a = texelFetch(poses, ivec2(0, frame), 0), b = texelFetch(poses, ivec2(1, frame), 0);
      vec4 c = texelFetch(poses, ivec2(2, frame), 0);
      turn = mat3(a.x, a.w, b.z, a.y, b.x, b.w, a.z, b.y, c.x);
      shift = c.yzw;
    }
    tint = frame == touching.x || frame == touching.y ? alarm : mix(colors[0], paint.rgb, paint.a * ownColor);
    upright = normalize(turn * normal);
    facing = normalMatrix * upright;
    place = turn * position + shift;
    sight = (modelViewMatrix * vec4(place, 1.)).xyz;
    gl_Position = projectionMatrix * vec4(sight + normalize(sight) * relief, 1.);
  }`;

/** How much of the lamp is hidden at a point. The samples lie in the surface's own plane, so it never shades itself. */
const SHADOWED = /* glsl */ `
  uniform highp sampler2DShadow shadows;
  uniform mat4 toLamp;
  uniform float shade, blur;
  float shadowAt(vec3 point, vec3 n) {
    if (shade == 0.) return 0.;
    mat3 turn = mat3(toLamp);
    float towards = -normalize(turn * n).z;
    vec3 at = (toLamp * vec4(point + n * blur, 1.)).xyz * .5 + .5;
    float edge = smoothstep(.5, .45, max(abs(at.x - .5), abs(at.y - .5)));
    if (towards < .1 || edge == 0.) return 0.;
    vec3 side = normalize(cross(n, abs(n.x) < .7 ? vec3(1., 0., 0.) : vec3(0., 1., 0.)));
    vec3 u = turn * side * blur * .5, v = turn * cross(n, side) * blur * .5;
    float lit = 0.;
    for (float i = -1.5; i < 2.; i++) for (float j = -1.5; j < 2.; j++) lit += texture(shadows, at + i * u + j * v);
    return shade * edge * smoothstep(.1, .5, towards) * (1. - lit / 16.);
  }`;

/**
 * Two-sided. A key light over the viewer's shoulder and the sky show the form. Paint is kept off black and white,
 * and the outline leans to `rim`, so that a robot of any colour stands out in both themes.
 */
function lit(shadow: string): string {
  return /* glsl */ `
    uniform float opacity, contrast, gloss, rim;
    uniform vec3 ink;
    varying vec3 tint, facing, sight, place, upright;
    void main() {
      vec3 eye = normalize(-sight), n = normalize(facing), key = normalize(vec3(-.5, .62, .6));
      float front = dot(n, eye) < 0. ? -1. : 1.;
      vec3 up = normalize(upright) * front;
      n *= front;
      float wrap = .5 + .5 * dot(n, key), grazing = 1. - dot(n, eye);
      float light = .58 * wrap * wrap + .24 * (.5 + .5 * up.z) + .18 * (1. - grazing);
      vec3 color = (.1 + .86 * tint) * (1. + contrast * (light - .8)) + .1 * light * (1. - tint);
      color = mix(color, ink, rim * grazing * grazing * grazing);
      color += gloss * pow(max(dot(n, normalize(key + eye)), 0.), 40.);
      gl_FragColor = vec4(color * (1. - ${shadow}), opacity);
    }`;
}

export const BODY = { vertexShader: PLACED, fragmentShader: lit('0.') };
export const SHADED_BODY = { vertexShader: PLACED, fragmentShader: SHADOWED + lit('shadowAt(place, up)') };
export const DEPTH = { vertexShader: PLACED, fragmentShader: 'void main() { gl_FragColor = vec4(1.); }' };

/** A pool of light, which gives a dark page something to shade, with a grid that fades towards its rim. */
export const GROUND = {
  vertexShader: /* glsl */ `
    varying vec3 place;
    varying vec2 spot;
    void main() {
      spot = position.xy;
      place = (modelMatrix * vec4(position, 1.)).xyz;
      gl_Position = projectionMatrix * viewMatrix * vec4(place, 1.);
    }`,
  fragmentShader: /* glsl */ `${SHADOWED}
    uniform vec3 colors[2];
    uniform float cell, gridOpacity;
    varying vec3 place;
    varying vec2 spot;
    void main() {
      float near = smoothstep(1., .45, length(spot));
      vec2 cells = place.xy / cell, pixelsOff = abs(fract(cells - .5) - .5) / fwidth(cells);
      if (near == 0.) discard;
      float line = gridOpacity * max(0., 1. - min(pixelsOff.x, pixelsOff.y));
      gl_FragColor = vec4(mix(colors[0], colors[1], line) * (1. - shadowAt(place, vec3(0., 0., 1.))), near);
    }`,
};
