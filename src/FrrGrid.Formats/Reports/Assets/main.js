// Ties the address, the controls, the panel and the map to one view.

const surface = byId('map', SVGSVGElement);
const destinationMenu = byId('destination', HTMLSelectElement);
const sourceMenu = byId('source', HTMLSelectElement);
const panel = byId('panel', HTMLElement);

/** @type {Scene} */
let scene = { view: OVERVIEW, detail: null, walk: null };
/** @type {{row: Row, detail: Promise<Detail | null>} | undefined} */
let unpacked;
let latestRequest = 0;
let drawnScale = 0;
let frameRequest = 0;
let addressTimer = 0;

const camera = new Camera(surface, () => {
  frameRequest ||= requestAnimationFrame(() => {
    frameRequest = 0;
    drawMap(false);
  });
  clearTimeout(addressTimer);
  addressTimer = setTimeout(() => panel.ariaBusy !== 'true' && writeAddress(scene.view, camera.look, false), 250);
});

/** @param {number | null} destination */
function detailOf(destination) {
  const row = rowByNode.get(destination ?? -1);
  if (!row) return null;
  if (unpacked?.row !== row) unpacked = { row, detail: unpack(row) };
  return unpacked.detail;
}

/** @param {boolean} sceneChanged */
function drawMap(sceneChanged) {
  const { scale } = camera;
  if (scale !== drawnScale) drawNetwork(scale);
  if (scale !== drawnScale || sceneChanged) drawScene(scene, scale, camera.width);
  drawnScale = scale;
  layer('scene').setAttribute('transform', `translate(${pair(camera.origin)})`);
}

function frameScene() {
  if (scene.view.destination === null) camera.moveTo(null);
  else camera.frame(nodesInPlay(scene).map(node => nodes[node]));
}

/**
 * @param {View} view
 * @param {boolean} reframe Move the map to what the view is about.
 * @param {boolean} isStep Add it to the browser's history.
 */
async function go(view, reframe = false, isStep = true) {
  const request = ++latestRequest;
  panel.ariaBusy = 'true';
  const detail = await detailOf(view.destination);
  if (request !== latestRequest) return;
  const isElsewhere = view.destination !== scene.view.destination;
  const walk =
    detail?.tables.size && view.destination !== null && view.source !== null
      ? follow(detail, view.destination, view.source, view.failed, view.before)
      : null;
  scene = { view, detail, walk };
  showPanel();
  if (isElsewhere) scrollToStart();
  if (reframe) frameScene();
  drawMap(true);
  if (walk) animatePacket(walk, camera.scale);
  writeAddress(view, camera.look, isStep);
  panel.ariaBusy = 'false';
}

function scrollToStart() {
  panel.parentElement?.scrollTo(0, 0);
  const current = panel.querySelector('[aria-current=true]');
  if (current instanceof HTMLElement) current.closest('ul')?.scrollTo(0, current.offsetTop);
}

function showPanel() {
  const { view, walk } = scene;
  const row = rowByNode.get(view.destination ?? -1);
  destinationMenu.value = String(view.destination ?? '');
  sourceMenu.value = String(view.source ?? '');
  sourceMenu.disabled = !row;
  byId('fit-walk', HTMLElement).hidden = !walk;
  redraw(byId('tally', HTMLElement), tally(view));
  redraw(panel, row ? destinationPanel(scene, row) : overviewPanel(view));
  redraw(byId('versions', HTMLElement), beforeAndAfter(scene));
  redraw(byId('legend', HTMLElement), legendOf(scene));
  byId('spoken', HTMLElement).textContent = (document.getElementById('outcome') ?? panel.querySelector('h2'))?.textContent ?? '';
  byId('hint', HTMLElement).textContent = [
    row ? 'Click a link to fail or restore it, and a node to send from it.' : 'Click a node to follow packets to it.',
    report.followsCoordinates ? 'Positions follow the coordinates, spread out where crowded.' : 'The layout is automatic.',
  ].join(' ');
}

/**
 * Opens on what there is to see: the obstacle, a failing delivery, or else the longest way there.
 * @param {number} destination
 * @param {string} [linkId] Prefer a failing delivery in which this link is down.
 */
async function openDestination(destination, linkId) {
  panel.ariaBusy = 'true';
  const detail = await detailOf(destination);
  const view = { ...OVERVIEW, destination, failed: scene.view.destination === null ? scene.view.failed : [] };
  /** @param {Witness} witness */
  const fits = witness => linkId === undefined || witness.failed.includes(linkId);
  const [now, earlier] = [detail?.result.witnesses.find(fits), detail?.result.witnessesBefore?.find(fits)];
  const witness = now ?? earlier;
  if (!detail || (detail.result.obstacle && linkId === undefined)) return go(view, true);
  if (witness && (linkId !== undefined || view.failed.length === 0)) return go(viewOfWitness(view, witness, !now), true);
  const source = [...reach(destination, [])].findLast(node => detail.tables.has(SHARED) || detail.tables.has(node)) ?? null;
  return go({ ...view, source }, true);
}

/** @param {number} link */
function toggleLink(link) {
  const { failed } = scene.view;
  go({ ...scene.view, failed: failed.includes(link) ? failed.filter(other => other !== link) : [...failed, link] });
}

function followAddress() {
  const { view, look } = readAddress();
  camera.look = look;
  go(view, false, false);
}

/** @param {number[]} choices */
const nodeOptions = choices => choices.map(node => new Option(nodes[node].name, String(node))).sort(byText);

fill(sourceMenu, {}, [new Option('None', ''), ...nodeOptions(nodes.map((_, node) => node))]);
fill(destinationMenu, {}, [
  new Option('All', ''),
  ...WORST_FIRST.map(
    verdict =>
      rowsWith(verdict).length > 0 &&
      html('optgroup', { label: verdict }, ...nodeOptions(rowsWith(verdict).map(row => row.node))),
  ),
]);
sourceMenu.addEventListener('change', () =>
  go({ ...scene.view, source: sourceMenu.value === '' ? null : Number(sourceMenu.value) }, true),
);
destinationMenu.addEventListener('change', () =>
  destinationMenu.value === '' ? go(OVERVIEW, true) : openDestination(Number(destinationMenu.value)),
);
surface.addEventListener('click', event => {
  const target = event.target instanceof Element && !camera.dragged ? event.target.closest('.node, .link') : null;
  if (!(target instanceof SVGElement)) return;
  const node = Number(target.dataset.node);
  if (target.dataset.link) toggleLink(Number(target.dataset.link));
  else if (scene.view.destination !== null && !event.shiftKey) go({ ...scene.view, source: node });
  else if (rowByNode.has(node)) openDestination(node);
});
byId('zoom-in', HTMLElement).addEventListener('click', () => camera.zoomBy(ZOOM_STEP));
byId('zoom-out', HTMLElement).addEventListener('click', () => camera.zoomBy(1 / ZOOM_STEP));
byId('fit', HTMLElement).addEventListener('click', () => camera.moveTo(null));
byId('fit-walk', HTMLElement).addEventListener('click', frameScene);
addEventListener('hashchange', followAddress);

showAnswer();
followAddress();
