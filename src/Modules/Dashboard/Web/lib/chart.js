import { h, keep } from './dom.js';
import * as format from './format.js';
import { colour, isDark, palette } from './theme.js';

/**
 * An Apache ECharts chart that follows the theme and its own size. Make it once, and call `draw` at each load.
 * A tooltip's `formatter` must return `tooltip(…)`: a string would be read as markup. `valueFormatter` is honoured.
 * @param {import('./view.js').View} view
 * @param {{ label: string, height?: number, onclick?: (point: any) => void }} options The height is in rem.
 */
export function chart(view, { label, height = 17, onclick }) {
  const element = keep(h('div', { class: 'chart', role: 'img', 'aria-label': label, style: { '--height': `${height}rem` } }));
  const surface = element.appendChild(h('div'));
  /** @type {import('echarts').ECharts | undefined} */
  let instance;
  /** @type {Record<string, any> | undefined} */
  let option;
  /** @type {Record<string, boolean> | undefined} */
  let selected;
  let drawnAs = '';

  function render() {
    if (!option || !element.clientWidth) return;
    const look = `${isDark()} ${rem()}`;
    if (!instance || look !== drawnAs) {
      drawnAs = look;
      instance?.dispose();
      instance = window.echarts.init(surface, theme());
      instance.on('legendselectchanged', (/** @type {any} */ event) => void (selected = event.selected));
      if (onclick) instance.on('click', onclick);
    }
    if (instance.getWidth() !== surface.clientWidth || instance.getHeight() !== surface.clientHeight) instance.resize();
    const values = option.tooltip?.valueFormatter;
    instance.setOption({
      animation: false,
      ...option,
      ...(option.legend && { legend: { type: 'scroll', selected, ...option.legend } }),
      tooltip: {
        trigger: option.xAxis ? 'axis' : 'item',
        formatter: (/** @type {any} */ points) => describe([points].flat(), values),
        ...option.tooltip,
      },
    }, { notMerge: true });
  }

  const observer = new ResizeObserver(render);
  observer.observe(element);
  view.signal.addEventListener('abort', () => {
    observer.disconnect();
    instance?.dispose();
  });

  return {
    element,
    /** @param {Record<string, any>} next An ECharts option. */
    draw(next) {
      option = next;
      render();
      return element;
    },
  };
}

/**
 * @param {string} title
 * @param {{ name: string, value: string, colour?: string }[]} lines
 */
export function tooltip(title, lines) {
  return h('div', { class: 'tooltip' }, h('strong', null, title), lines.map((line) => h(
    'div',
    null,
    line.colour && h('i', { class: 'swatch', style: { background: line.colour } }),
    h('span', null, line.name),
    h('b', null, line.value),
  )));
}

/**
 * @param {any[]} points
 * @param {(value: any) => string} [values]
 */
function describe(points, values = (value) => format.number(value, 2)) {
  return tooltip(points[0]?.axisValueLabel ?? points[0]?.name ?? '', points.map((point) => ({
    // ECharts makes up a name, with a NUL in it, for a series that has none.
    name: point.seriesName?.includes('\0') ? '' : point.seriesName,
    value: values([point.value].flat().at(-1)),
    colour: typeof point.color === 'string' ? point.color : undefined,
  })));
}

/** In pixels. It grows on a wall screen. */
export function rem() {
  return parseFloat(getComputedStyle(document.documentElement).fontSize);
}

function theme() {
  const text = { color: colour('muted'), fontSize: rem() * 0.75, fontFamily: getComputedStyle(document.body).fontFamily };
  const axis = { axisTick: { show: false }, axisLabel: { ...text, hideOverlap: true, margin: rem() * 0.6 }, nameTextStyle: text };
  const across = { ...axis, axisLine: { lineStyle: { color: colour('line') } }, splitLine: { show: false } };
  return {
    color: palette(),
    textStyle: text,
    grid: { left: 2, right: rem() / 2, top: rem() * 2, bottom: rem() / 2, outerBoundsMode: 'same', outerBoundsContain: 'all' },
    legend: {
      top: 0,
      left: 0,
      bottom: 'auto',
      padding: 0,
      icon: 'roundRect',
      itemGap: rem() * 1.25,
      itemWidth: rem() * 0.7,
      itemHeight: rem() * 0.7,
      textStyle: text,
      pageTextStyle: text,
      pageIconSize: rem() * 0.6,
      pageIconColor: colour('muted'),
      pageIconInactiveColor: colour('line'),
    },
    categoryAxis: across,
    timeAxis: { ...across, axisLabel: { ...axis.axisLabel, textMargin: [0, rem()] } },
    valueAxis: { ...axis, axisLine: { show: false }, splitNumber: 4, splitLine: { lineStyle: { color: colour('line') } } },
    line: { showSymbol: false, symbol: 'circle', lineStyle: { width: rem() / 8 } },
    bar: { barMaxWidth: rem() * 2.5, itemStyle: { borderRadius: 2 } },
    visualMap: { textStyle: text },
    tooltip: {
      confine: true,
      backgroundColor: colour('surface'),
      borderColor: colour('line'),
      textStyle: { ...text, color: colour('text') },
      axisPointer: { lineStyle: { color: colour('faint') } },
    },
  };
}
