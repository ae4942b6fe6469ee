// The view lives in the address, by ids, so that a link to it can be shared.

/**
 * @typedef {object} View
 * @property {number | null} destination
 * @property {number | null} source
 * @property {number[]} failed
 * @property {boolean} before Show the tables that repair was given.
 * @property {Verdict | null} only List only these destinations.
 */

/** @typedef {Point & {zoom: number}} Look The point at the map's centre, and the magnification over the whole map. */

/** @type {View} */
const OVERVIEW = { destination: null, source: null, failed: [], before: false, only: null };

/** @returns {{view: View, look: Look | null}} Whatever the report does not know is ignored. */
function readAddress() {
  const fields = new URLSearchParams(location.hash.slice(1));
  /** @param {string} name */
  const nodeIn = name => fields.getAll(name).map(id => nodeById.get(id))[0] ?? null;
  const destination = rowByNode.get(nodeIn('dest') ?? -1)?.node ?? null;
  const [x, y, zoom] = (fields.get('at') ?? '').split('_').map(Number);
  return {
    view: {
      destination,
      source: destination === null ? null : nodeIn('source'),
      failed: [...new Set(knownLinks(fields.getAll('fail')))],
      before: fields.get('tables') === 'before',
      only: VERDICTS.find(verdict => verdict === fields.get('only')) ?? null,
    },
    look: Number.isFinite(x + y + zoom) && zoom > 0 ? { x, y, zoom } : null,
  };
}

/**
 * @param {View} view
 * @param {Look | null} look
 * @param {boolean} isStep Whether the back button should return to the view before.
 */
function writeAddress(view, look, isStep) {
  const fields = new URLSearchParams();
  if (view.destination !== null) fields.set('dest', nodes[view.destination].id);
  if (view.source !== null) fields.set('source', nodes[view.source].id);
  for (const link of view.failed) fields.append('fail', links[link].id);
  if (view.before) fields.set('tables', 'before');
  if (view.only) fields.set('only', view.only);
  if (look) fields.set('at', [look.x.toFixed(1), look.y.toFixed(1), look.zoom.toFixed(3)].join('_'));
  const address = `${location.href.split('#')[0]}#${fields}`;
  if (address !== location.href) history[isStep ? 'pushState' : 'replaceState'](null, '', address);
}
