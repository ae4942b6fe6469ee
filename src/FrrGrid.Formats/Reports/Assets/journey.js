// One packet in words: the failed links, how its walk ends, and the entry that fired at each hop.

/** @type {HTMLOptionElement[] | undefined} */
let linkOptions;

const collator = new Intl.Collator('en', { numeric: true });

/** @type {(a: HTMLOptionElement, b: HTMLOptionElement) => number} */
const byText = (a, b) => collator.compare(a.text, b.text);

/**
 * @param {Scene} scene
 * @param {Detail} detail
 * @param {number} destination
 */
function journeySection({ view, walk }, detail, destination) {
  const { source } = view;
  return section(
    [view.before ? 'Follow a packet, before repair' : 'Follow a packet'],
    failedLinkChips(view),
    source === null && html('p', { class: 'faint' }, 'Choose a source above, or click a node.'),
    walk && source !== null && outcomeOf(walk, view, detail, destination, source),
    walk && walk.hops.length > 0 && hopTable(walk),
  );
}

/**
 * After a repair: the same failure with the given tables and with the new ones.
 * @param {Scene} scene
 */
function beforeAndAfter({ view, detail }) {
  const { destination, source } = view;
  if (destination === null || source === null || !detail?.changes.size) return [];
  return [true, false].map(before =>
    button(
      { 'data-key': `before ${before}`, 'aria-pressed': String(view.before === before) },
      () => go({ ...view, before }),
      before ? 'Before repair: ' : 'After repair: ',
      html('b', {}, follow(detail, destination, source, view.failed, before).outcome),
    ),
  );
}

/** @param {View} view */
function failedLinkChips(view) {
  linkOptions ??= links.map((_, link) => new Option(linkName(link), String(link))).sort(byText);
  const menu = html(
    'select',
    { id: 'fail', 'data-key': 'fail', 'aria-label': 'Fail a link' },
    new Option('Fail a link…', ''),
    ...linkOptions,
  );
  menu.value = '';
  menu.addEventListener('keydown', event => {
    // In a closed menu these keys would choose, and so fail, every link that they pass.
    if (
      /^(\S|Arrow.*|Page.*|Home|End)$/.test(event.key) &&
      !event.ctrlKey &&
      !event.metaKey &&
      !event.altKey &&
      'showPicker' in menu
    ) {
      event.preventDefault();
      menu.showPicker();
    }
  });
  menu.addEventListener('change', () => menu.value !== '' && toggleLink(Number(menu.value)));
  return html(
    'div',
    { class: 'chips' },
    ...view.failed.map(link =>
      button(
        { 'data-key': `restore ${link}`, 'aria-label': `Restore the failed link ${linkName(link)}`, title: 'Restore this link' },
        () => toggleLink(link),
        `✕ ${linkName(link)}`,
      ),
    ),
    menu,
  );
}

/**
 * @param {Walk} walk
 * @param {View} view
 * @param {Detail} detail
 * @param {number} destination
 * @param {number} source
 */
function outcomeOf(walk, view, detail, destination, source) {
  const last = walk.hops[walk.hops.length - 1];
  const [verdict, reason] =
    walk.outcome === 'delivered'
      ? ['Delivered', ` in ${count(walk.hops.length, 'hop')}.`]
      : walk.outcome === 'loop'
        ? ['Loops for ever', `: hops ${walk.loopStart + 1} to ${walk.hops.length} repeat.`]
        : [
            'Dropped',
            ` at ${nodes[last.node].name}, ${last.entry ? 'where no link of the entry is up' : 'which has no entry for it'}.`,
          ];
  const excuse =
    walk.outcome === 'delivered'
      ? ''
      : !reach(destination, view.failed).has(source)
        ? ` ${nodes[source].name} is cut off from ${nodes[destination].name}, so no table could deliver it.`
        : !detail.tables.has(SHARED) && !detail.tables.has(source)
          ? ` There is no table for ${nodes[source].name}, so it was not judged.`
          : report.k !== 'all' && view.failed.length > report.k
            ? ` The verdict covers only ${failuresPhrase(report.k)}.`
            : '';
  return html(
    'p',
    { id: 'outcome', class: `outcome ${excuse ? '' : walk.outcome}`, 'data-outcome': walk.outcome },
    html('b', {}, verdict),
    reason + excuse,
  );
}

/** @param {Walk} walk */
function hopTable(walk) {
  return html(
    'table',
    { id: 'hops' },
    html(
      'thead',
      {},
      html('tr', {}, ...['Hop', 'At', 'From', 'Priority list'].map(title => html('th', { scope: 'col' }, title))),
    ),
    html(
      'tbody',
      {},
      ...walk.hops.map((hop, index) =>
        html(
          'tr',
          { class: index >= walk.loopStart && 'loop', 'data-out': hop.arc !== undefined && links[hop.arc >> 1].id },
          html('td', {}, `${index + 1}${index >= walk.loopStart ? ' ↻' : ''}`),
          html('td', {}, nodes[hop.node].name),
          html('td', { class: 'faint' }, hop.inLink === null ? 'local' : portName(hop.node, hop.inLink)),
          html('td', {}, ...entryCell(hop)),
        ),
      ),
    ),
  );
}

/**
 * Links that are down are struck out, and the one taken is underlined.
 * @param {Hop} hop
 * @returns {Child[]}
 */
function entryCell({ node, inLink, entry, arc }) {
  if (!entry?.list.length) return [entry ? 'empty' : 'none'];
  const taken = arc === undefined ? entry.list.length : entry.list.indexOf(links[arc >> 1].id);
  const remarks = [
    entry.list[taken] === inLink && 'bounces back',
    entry.ownTable && 'source’s own table',
    entry.changed && 'changed by repair',
  ];
  const unused = entry.list.length > taken + 4 ? entry.list.slice(taken + 2) : [];
  return [
    ...entry.list
      .slice(0, entry.list.length - unused.length)
      .flatMap((id, place) => [
        place > 0 && ', ',
        html(
          place < taken ? 's' : place === taken ? 'b' : 'span',
          { title: `link ${id}${place < taken ? ', down' : ''}`, class: place > taken && 'faint' },
          portName(node, id),
        ),
      ]),
    unused.length > 0 &&
      html('span', { class: 'faint', title: unused.map(id => portName(node, id)).join(', ') }, ` and ${unused.length} more`),
    html('small', {}, remarks.filter(remark => remark).join(' · ')),
  ];
}
