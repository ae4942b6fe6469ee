// Draws the network once, and over it what the current view shows.

/** @typedef {{view: View, detail: Detail | null, walk: Walk | null}} Scene */

/** @param {string} id */
const layer = id => byId(id, SVGGElement);

const linkElements = links.map((link, index) =>
  svg(
    'g',
    { class: 'link', 'data-link': index },
    svg('title', {}, `${nodes[link.a].name}–${nodes[link.b].name} (${link.id})`),
    svg('path', { class: 'reach' }),
    svg('path', { class: 'wire' }),
  ),
);

const nodeElements = nodes.map((node, index) => {
  const verdict = rowByNode.get(index)?.verdict;
  return svg(
    'g',
    { class: 'node', 'data-node': index },
    svg('title', {}, verdict ? `${node.name}: ${verdict}` : node.name),
    svg('circle', { r: 11, fill: 'transparent' }),
    shapeOf(verdict ?? 'unjudged'),
  );
});

fill(layer('links'), {}, linkElements);
fill(layer('nodes'), {}, nodeElements);

const nodesByImportance = nodes
  .map((_, node) => node)
  .sort((a, b) => Number(rowByNode.has(b)) - Number(rowByNode.has(a)) || arcsOf[b].length - arcsOf[a].length);

/**
 * Symbols shrink where a large network is seen whole.
 * @param {number} scale
 */
const symbolSize = scale => Math.min(1.1, Math.max(0.5, (scale * 13) / Math.sqrt(nodes.length)));

/** @param {number} scale */
function drawNetwork(scale) {
  linkElements.forEach((element, link) => {
    const path = pathOf(curveOf(2 * link, scale));
    element.children[1].setAttribute('d', path);
    element.children[2].setAttribute('d', path);
  });
  const size = symbolSize(scale).toFixed(2);
  nodeElements.forEach((element, node) =>
    element.setAttribute('transform', `translate(${pair(scaled(nodes[node], scale))}) scale(${size})`),
  );
}

/**
 * @param {Scene} scene
 * @param {number} scale
 * @param {number} width Of the map on the screen.
 */
function drawScene(scene, scale, width) {
  const size = symbolSize(scale);
  /** @type {Box[]} */
  const taken = nodes.map(node => ({ ...scaled(node, scale), width: 14 * size, height: 14 * size }));
  linkElements.forEach((element, link) => element.classList.toggle('failed', scene.view.failed.includes(link)));
  const inPlay = new Set(nodesInPlay(scene));
  nodeElements.forEach((element, node) =>
    element.classList.toggle('aside', scene.view.destination !== null && !inPlay.has(node)),
  );
  layer('halos').replaceChildren(...halos(scene, scale));
  layer('walk').replaceChildren(...(scene.walk ? arrows(scene.walk, scale, taken) : []));
  layer('marks').replaceChildren(...marks(scene, scale, taken));
  const spare = Math.max(MARGIN.x, (width - (WHOLE.right - WHOLE.left) * scale) / 2);
  const edges = { left: WHOLE.left * scale - spare, right: WHOLE.right * scale + spare };
  layer('labels').replaceChildren(...placeLabels(labelsOf(scene), taken, scale, 7 * size, edges));
}

/**
 * The links that fail most often, or the obstacle.
 * @param {Scene} scene
 * @param {number} scale
 */
function halos({ view, detail }, scale) {
  const obstacle = detail?.result.obstacle;
  /** @type {[string[], string][]} */
  const groups =
    view.destination === null
      ? [[report.weakLinks.map(link => link.id), 'violated']]
      : [
          [obstacle?.links ?? [], 'impossible'],
          [obstacle?.failedLinks ?? [], 'impossible core'],
        ];
  return groups.flatMap(([ids, kind]) =>
    knownLinks(ids).map(link => svg('path', { class: `halo ${kind}`, d: pathOf(curveOf(2 * link, scale)) })),
  );
}

/**
 * Where a link is used both ways packets keep right, so that a bounce shows as two arrows.
 * @param {Walk} walk
 * @param {number} arc
 * @param {number} scale
 */
const laneOf = (walk, arc, scale) => curveOf(arc, scale, walk.hops.some(hop => hop.arc === (arc ^ 1)) ? 5 : 0);

/**
 * @param {Walk} walk
 * @param {number} scale
 * @param {Box[]} taken Gains the step numbers.
 */
function arrows(walk, scale, taken) {
  const drawn = new Set();
  return walk.hops
    .map(({ arc }, step) => ({ arc, step }))
    .reverse()
    .flatMap(({ arc, step }) => {
      // The link into a loop is taken twice: draw it once, as part of the loop.
      if (arc === undefined || drawn.has(arc)) return [];
      drawn.add(arc);
      const kind = step >= walk.loopStart ? 'loop' : '';
      const curve = laneOf(walk, arc, scale);
      const text = walk.hops.flatMap((hop, index) => (hop.arc === arc ? index + 1 : [])).join(', ');
      const box = {
        ...moved(middleOf(curve), curve.right, 13 + 3 * text.length * Math.abs(curve.right.x)),
        width: 7 * text.length,
        height: 12,
      };
      const parts = [
        svg('path', { class: `hop ${kind}`, d: pathOf(curve) }),
        svg('path', { class: `hop arrow ${kind}`, d: arrowOf(curve) }),
      ];
      if (curve.length < 36) return parts;
      taken.push(box);
      return [...parts, svg('text', { class: `step ${kind}`, x: box.x, y: box.y }, text)];
    });
}

/**
 * @param {Scene} scene
 * @param {number} scale
 * @param {Box[]} taken Gains the marks.
 */
function marks({ view, detail, walk }, scale, taken) {
  /**
   * @param {Point} at
   * @param {string} kind
   * @param {string} path
   */
  const mark = (at, kind, path) => {
    taken.push({ ...at, width: 16, height: 16 });
    return svg('path', { class: kind, d: path, transform: `translate(${pair(at)})` });
  };
  /**
   * @param {number | null | undefined} node
   * @param {string} kind
   * @param {string} path
   */
  const ring = (node, kind, path) => (typeof node === 'number' ? [mark(scaled(nodes[node], scale), `ring ${kind}`, path)] : []);
  const changed = new Set(detail?.result.changes?.map(change => nodeById.get(change.node)));
  return [
    ...view.failed.flatMap(link => ['cross backing', 'cross'].map(kind => mark(middleOf(curveOf(2 * link, scale)), kind, CROSS))),
    ...ring(walk?.outcome === 'drop' ? walk.hops.at(-1)?.node : null, 'drop', circleOf(15)),
    ...ring(view.source, 'source', circleOf(12)),
    ...ring(view.destination, 'destination', squareOf(11)),
    ...[...changed].flatMap(node => ring(node, 'changed', circleOf(9.5 * symbolSize(scale)))),
  ];
}

/**
 * @param {Scene} scene
 * @returns {Label[]}
 */
function labelsOf(scene) {
  const { view, walk } = scene;
  /** @type {Map<number | null | undefined, string>} */
  const roles = new Map([
    [view.source, 'from '],
    [view.destination, 'to '],
  ]);
  if (walk?.outcome === 'drop') roles.set(walk.hops.at(-1)?.node, 'dropped at ');
  const involved = new Set(
    view.destination === null
      ? knownLinks(report.weakLinks.map(link => link.id)).flatMap(link => [links[link].a, links[link].b])
      : nodesInPlay(scene),
  );
  return [...new Set([...involved, ...nodesByImportance])].map(node => ({
    node,
    text: (roles.get(node) ?? '') + shortened(nodes[node].name),
    rank: roles.has(node) ? 'key' : involved.has(node) || view.destination === null ? 'plain' : 'quiet',
  }));
}

/**
 * The ends of the walk first, then the rest of it, or else the obstacle.
 * @param {Scene} scene
 */
function nodesInPlay({ view, detail, walk }) {
  const passed = walk?.hops.map(hop => hop.node).reverse() ?? detail?.result.obstacle?.nodes.map(id => nodeById.get(id)) ?? [];
  return [view.destination, view.source, ...passed, ...view.failed.flatMap(link => [links[link].a, links[link].b])].filter(
    node => typeof node === 'number',
  );
}

/**
 * Sends a dot along the walk once, and round its loop again.
 * @param {Walk} walk
 * @param {number} scale
 */
function animatePacket(walk, scale) {
  const curves = [...walk.hops, ...walk.hops.slice(walk.loopStart)].flatMap(hop =>
    hop.arc === undefined ? [] : laneOf(walk, hop.arc, scale),
  );
  if (curves.length === 0 || matchMedia('(prefers-reduced-motion: reduce)').matches) return;
  const timing = { begin: 'indefinite', dur: `${Math.min(5, 0.3 * curves.length)}s` };
  const motion = svg('animateMotion', { ...timing, path: `M${curves.map(curve => pathOf(curve).slice(1)).join('L')}` });
  const showing = svg('set', { ...timing, attributeName: 'visibility', to: 'visible' });
  layer('walk').append(svg('circle', { class: 'packet', r: 6 }, motion, showing));
  motion.beginElement();
  showing.beginElement();
}

/** @param {Scene} scene */
function legendOf({ view, detail, walk }) {
  /**
   * @param {string} text
   * @param {SVGElement[]} parts
   */
  const item = (text, ...parts) => html('li', {}, iconOf(...parts), text);
  /**
   * @param {string} text
   * @param {string} kind
   */
  const line = (text, kind) =>
    html('li', {}, fill(iconOf(svg('path', { class: kind, d: 'M-8,0H8' })), { class: 'icon wide' }, []), text);
  const hasObstacle = detail?.result.obstacle !== undefined;
  return [
    ...VERDICTS.filter(verdict => report.destinations.some(row => row.verdict === verdict)).map(verdict =>
      item(verdict, shapeOf(verdict)),
    ),
    rowByNode.size < nodes.length && item('not judged', shapeOf('unjudged')),
    view.destination === null && report.weakLinks.length > 0 && line('often in failures', 'halo violated'),
    hasObstacle && line('obstacle', 'halo impossible'),
    hasObstacle && line('fails in the proof', 'halo impossible core'),
    view.failed.length > 0 && item('failed link', svg('path', { class: 'cross', d: CROSS })),
    walk && line('path, hops numbered', 'hop'),
    walk?.outcome === 'loop' && line('loop', 'hop loop'),
    !!detail?.changes.size && item('entry changed', svg('path', { class: 'ring changed', d: circleOf(7) })),
  ];
}
