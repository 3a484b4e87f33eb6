namespace Backshift.Reports;

/// <summary>
/// The script that sorts and filters ranked tables. It adds its own controls, so a page without it has none that are
/// dead. It is the same on every page, and reads users' text only as text.
/// </summary>
internal static class TableScript
{
    /// <summary>
    /// The digest by which the page's policy allows this script and no other. It is written out, and checked by a
    /// test, so that making a page needs no cryptographic library.
    /// </summary>
    public const string Hash = "sha256-Re/CRfZdgAZvi75qVRBL/+HDZbDTBAlwd/PLT3uvcFg=";

    public const string Text = """
        addEventListener('DOMContentLoaded', () => document.querySelectorAll('table.ranked').forEach(table => {
          const firstRows = 40;
          const body = table.tBodies[0];
          const rows = [...body.rows];
          const words = new Map(rows.map(row => [
            row, [...row.querySelectorAll('td:not(.n)')].map(cell => cell.textContent).join(' ').toLowerCase()]));
          const collator = new Intl.Collator('en', { numeric: true });
          const make = (tag, properties) => Object.assign(document.createElement(tag), properties);
          const filter = make('input', { type: 'search', placeholder: 'name or note' });
          const count = make('span', { role: 'status' });
          const more = make('button', { type: 'button', className: 'more' });
          let showsAll = false;

          function show() {
            const wanted = filter.value.toLowerCase().split(/\s+/);
            let found = 0;
            for (const row of body.rows) {
              const matches = wanted.every(word => words.get(row).includes(word));
              found += matches;
              row.hidden = !matches || (found > firstRows && !showsAll);
            }

            const shown = showsAll ? found : Math.min(found, firstRows);
            const kind = found < rows.length ? `that match, among ${rows.length} rows` : 'rows';
            count.textContent = `Showing ${shown} of ${found} ${kind}`;
            more.textContent = showsAll ? `Show the first ${firstRows}` : `Show all ${found}`;
            more.hidden = found <= firstRows;
          }

          function sort(heading) {
            const isNumber = heading.classList.contains('n');
            const was = heading.getAttribute('aria-sort');
            const descends = was ? was == 'ascending' : isNumber;
            const key = row => row.cells[heading.cellIndex].dataset.v ?? row.cells[heading.cellIndex].textContent;
            const compare = isNumber ? (a, b) => a - b : collator.compare;
            const filled = rows.filter(row => key(row) != '');
            filled.sort((a, b) => (descends ? -1 : 1) * compare(key(a), key(b)));
            body.append(...filled, ...rows.filter(row => key(row) == ''));
            table.querySelector('[aria-sort]')?.removeAttribute('aria-sort');
            heading.setAttribute('aria-sort', descends ? 'descending' : 'ascending');
            show();
          }

          for (const heading of table.querySelectorAll('th:not(.c)')) {
            const button = make('button', { type: 'button', textContent: heading.textContent });
            button.addEventListener('click', () => sort(heading));
            heading.dataset.label = heading.textContent;
            heading.replaceChildren(button);
          }

          if (table.classList.contains('filtered')) {
            const label = make('label', { textContent: 'Filter ' });
            const controls = make('p', { className: 'controls' });
            label.append(filter);
            controls.append(label, count);
            table.before(controls);
            table.after(more);
            filter.addEventListener('input', show);
            more.addEventListener('click', () => { showsAll = !showsAll; show(); });
            show();
          }
        }));
        """;
}
