namespace LiveInsight.Ingestion;

/// <summary>Brings a table into the one shape that is planned and mapped: a whole record on each row.</summary>
internal static class TableShapes
{
    public static PlannedTable Plan(Table table, Planner planner)
    {
        var upright = (DerivedTable?)TransposedTable.Of(table, planner.Finder)
            ?? WideTable.ByDay(table, planner.Stated);
        var planned = new PlannedTable(ShapedTable.Of(upright ?? table, planner), planner);
        var mayBeWide = upright is null
            && (planner.Stated.Cells is not null || (planned.Refusal is not null && planner.Stated.Map.Count == 0));
        var reshaped = (DerivedTable?)(mayBeWide ? WideTable.ByProduct(planned, planner.Stated) : null)
            ?? (DerivedTable?)DatedSections.Of(planned) ?? ContinuedTable.Of(planned);
        return reshaped is null ? planned : new PlannedTable(reshaped, planner);
    }
}
