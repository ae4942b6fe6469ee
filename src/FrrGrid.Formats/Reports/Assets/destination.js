// One destination: its verdict, the obstacle, the failing deliveries and what repair changed.

const MOST_CHANGES = 300;
const MOST_WITNESSES = 20;

/**
 * @param {Scene} scene
 * @param {Row} row
 */
function destinationPanel(scene, row) {
  const { view, detail } = scene;
  return [
    section(
      [
        iconOf(shapeOf(row.verdict)),
        `${nodes[row.node].name}: ${row.verdict}`,
        button({ 'data-key': 'back' }, () => go(OVERVIEW, true), 'All destinations'),
      ],
      html('p', {}, meaningOf(row, detail?.result.obstacle)),
      ...(detail
        ? findings(detail)
        : [
            html(
              'p',
              { class: 'notice' },
              'This destination’s tables and failing deliveries were left out to keep the file small. Run the job with --dest to see them.',
            ),
          ]),
    ),
    detail && changesSection(detail.result.changes ?? [], row.node),
    detail &&
      witnessSection(
        report.job === 'repair' ? 'Still failing after repair' : 'Failing deliveries',
        detail.result.witnesses,
        view,
        false,
      ),
    detail && witnessSection('Failing before repair', detail.result.witnessesBefore ?? [], view, true),
    detail && detail.tables.size > 0 && journeySection(scene, detail, row.node),
  ];
}

/**
 * @param {Row} row
 * @param {Obstacle | undefined} obstacle
 */
function meaningOf(row, obstacle) {
  const failures = failuresPhrase(report.k);
  const kind = obstacle?.keepsPrimary ? ' that keeps the first hops' : obstacle?.oblivious ? ' that ignores the in-port' : '';
  const meaning = {
    resilient: `With ${failures}, every ${report.sources.length > 0 ? 'chosen ' : ''}source that is still connected gets its packet here.`,
    violated: `With ${failures}, some packets fail although their source is still connected.`,
    impossible: `It is proven that no table${kind} delivers every packet with ${failures}.`,
    undecided: 'The time or the solver gave out before there was an answer. A longer --timeout may give one.',
  }[row.verdict];
  return row.resilientUpTo === undefined ? meaning : `${meaning} These tables hold with ${failuresPhrase(row.resilientUpTo)}.`;
}

/** @param {Detail} detail */
function findings({ result, suspiciousEntries }) {
  const figures = [
    result.failingPairs && count(result.failingPairs, 'failing pair'),
    suspiciousEntries && count(suspiciousEntries, 'suspicious entry', 'suspicious entries'),
    result.sourceEntries && count(result.sourceEntries, 'entry in source tables', 'entries in source tables'),
    result.changedFirstHops !== undefined && `${count(result.changedFirstHops, 'first hop')} changed`,
    result.stretch && `stretch ${result.stretch.mean.toFixed(2)} mean, ${result.stretch.max.toFixed(2)} worst`,
  ]
    .filter(figure => figure)
    .join(' · ');
  return [
    result.obstacle ? html('p', { id: 'obstacle', class: 'outcome impossible' }, result.obstacle.explanation) : null,
    ...(result.notes ?? []).map(note => html('p', { class: 'notice' }, note)),
    figures !== '' && html('p', { class: 'faint' }, figures),
  ];
}

/**
 * @param {View} view
 * @param {Witness} witness
 * @param {boolean} before
 * @returns {View}
 */
function viewOfWitness(view, witness, before) {
  return { ...view, source: nodeById.get(witness.source) ?? null, failed: knownLinks(witness.failed), before };
}

/**
 * @param {string} title
 * @param {Witness[]} witnesses
 * @param {View} view
 * @param {boolean} before
 */
function witnessSection(title, witnesses, view, before) {
  return (
    witnesses.length > 0 &&
    section(
      [`${title} (${witnesses.length < MOST_WITNESSES ? '' : 'first '}${witnesses.length})`],
      rowsOf(
        witnesses.map((witness, index) => {
          const shown = viewOfWitness(view, witness, before);
          const isCurrent =
            shown.source === view.source && before === view.before && String(shown.failed) === String(view.failed);
          return button(
            { class: 'witness', 'data-key': `witness ${before} ${index}`, 'aria-current': String(isCurrent) },
            () => go(shown, true),
            html(
              'span',
              {},
              `From ${nodeName(witness.source)}`,
              html('br'),
              html('span', { class: 'faint' }, shown.failed.map(link => `✕ ${linkName(link)}`).join(', ') || 'all links up'),
            ),
            html('span', {}, witness.outcome),
          );
        }),
        `${title} ${view.destination}`,
      ),
    )
  );
}

/**
 * @param {Change[]} changes
 * @param {number} destination
 */
function changesSection(changes, destination) {
  return (
    changes.length > 0 &&
    section(
      [count(changes.length, 'changed entry', 'changed entries')],
      html(
        'ul',
        { id: 'changes', 'data-scroll': `changes ${destination}`, tabindex: 0 },
        ...changes.slice(0, MOST_CHANGES).map(change => {
          const node = nodeById.get(change.node) ?? 0;
          /** @param {string[]} list */
          const names = list => list.map(id => portName(node, id)).join(', ') || 'none';
          return html(
            'li',
            { class: 'change' },
            html('b', {}, nodes[node].name),
            change.in === 'local' ? ', its own packets' : `, from ${portName(node, change.in)}`,
            change.source !== undefined && `, for source ${nodeName(change.source)}`,
            html('del', {}, `− ${names(change.before)}`),
            html('ins', {}, `+ ${names(change.after)}`),
          );
        }),
      ),
      changes.length > MOST_CHANGES && html('p', { class: 'faint' }, `--json lists the other ${changes.length - MOST_CHANGES}.`),
    )
  );
}
