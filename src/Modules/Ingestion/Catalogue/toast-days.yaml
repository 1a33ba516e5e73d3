layouts:
  toast-days:
    title: Toast, sales by day
    export: Reports > Sales summary > Download CSV; Sales by day.csv in the archive
    basis: export
    source: Real exports in public repositories.
    signature: [yyyyMMdd, Net sales, Total orders]
    complete: true
    map:
      time: yyyyMMdd
      amount: Net sales
    set: {grain: period}
