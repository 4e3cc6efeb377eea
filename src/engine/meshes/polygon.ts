import earcut from 'earcut';

/** Adds a face's triangles to a list. A fan would fill in the notch of a face that is not convex. */
export function addPolygon(triangles: number[], face: readonly number[], vertices: ArrayLike<number>): void {
  if (face.length === 3) return void triangles.push(face[0], face[1], face[2]);
  const at = (corner: number, axis: number): number => vertices[3 * face[corner % face.length] + (axis % 3)];
  const twiceArea = (corners: readonly number[], axis: number): number =>
    corners.reduce((sum, from, i) => {
      const to = corners[(i + 1) % corners.length];
      return sum + (at(from, axis + 1) - at(to, axis + 1)) * (at(from, axis + 2) + at(to, axis + 2));
    }, 0);
  const outline = face.map((_, corner) => corner);
  const normal = [0, 1, 2].map((axis) => twiceArea(outline, axis));
  const sizes = normal.map(Math.abs);
  const axis = Math.max(0, sizes.indexOf(Math.max(...sizes)));
  const found = earcut(outline.flatMap((corner) => [at(corner, axis + 1), at(corner, axis + 2)]));
  for (let i = 0; i < found.length; i += 3) {
    const corners = found.slice(i, i + 3);
    if (twiceArea(corners, axis) * normal[axis] < 0) corners.reverse();
    for (const corner of corners) triangles.push(face[corner]);
  }
}
