import { fill, h } from './dom.js';
import { formatCount } from './format.js';
import { stepButton } from './parts.js';

/** Shows a long list a page at a time, so that 10,000 items cost no more than ten. */
export function createPager(noun, pageSize, renderPage) {
  const element = h('div');
  let items = [];
  let page = 0;

  function turnTo(wanted) {
    const lastPage = Math.max(0, Math.ceil(items.length / pageSize) - 1);
    page = Math.max(0, Math.min(wanted, lastPage));
    const start = page * pageSize;
    const shown = items.slice(start, start + pageSize);
    fill(
      element,
      renderPage(shown),
      lastPage > 0 &&
        h(
          'div',
          { class: 'card-foot' },
          h('span', {}, `${formatCount(start + 1)}–${formatCount(start + shown.length)} of ${formatCount(items.length)}`),
          stepButton('‹', `Previous ${noun}`, page > 0, () => turnTo(page - 1)),
          stepButton('›', `Next ${noun}`, page < lastPage, () => turnTo(page + 1)),
        ),
    );
  }

  return {
    element,
    /** Stays on the current page, unless given the index of an item to bring into view. */
    show(newItems, reveal = -1) {
      items = newItems;
      turnTo(reveal < 0 ? page : Math.floor(reveal / pageSize));
    },
  };
}
