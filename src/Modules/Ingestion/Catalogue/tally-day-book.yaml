layouts:
  tally-day-book:
    title: Tally, day book
    export: Display > Day Book > Export
    basis: export
    source: Real exports in public repositories.
    signature: [Particulars, Vch Type, Vch No., Debit Amount|Debit, Credit Amount|Credit]
    complete: true
    map:
      transaction: Vch No.
      time: Date
      amount: Debit Amount|Debit or Credit Amount|Credit
    set: {grain: order}
    dashed_dates: dmy
    rows:
      repeats: [{Vch Type: [<blank>]}]
      sales: [{Vch Type: [Sale*, "*Sales", "*Sale", GST Sale*, GST Supply, Tax Invoice, POS*]}]
      refunds: [{Vch Type: [Credit Note*, "*Credit Note", Sales Return*]}]
      neither: [{Vch Type: [Sales Order*]}]
