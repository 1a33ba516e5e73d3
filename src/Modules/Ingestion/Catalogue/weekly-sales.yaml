layouts:
  weekly-sales:
    title: Weekly sales by store and department
    signature: [Store, Weekly_Sales]
    map:
      store: Store
      category: Dept|Department
      time: Date
      amount: Weekly_Sales
      holiday: IsHoliday|Holiday_Flag
    set: {negatives: reject, grain: period}
