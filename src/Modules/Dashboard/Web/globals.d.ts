interface Window {
  /** Loaded as a classic script, before any module runs. */
  echarts: typeof import('echarts');
}
