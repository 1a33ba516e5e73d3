namespace LiveInsight.Pipeline;

internal static class PipelineTables
{
    /// <summary>The last revision that format 1 wrote; not set in a store that began later.</summary>
    public const string Format1Revision = "pipeline.format1_revision";

    public static readonly Migrations Migrations = new(
        "pipeline",
        new Migration($"""
            CREATE TABLE ledger (
                delivery BIGINT, revision BIGINT, committed_at BIGINT, channel TEXT, source TEXT,
                accepted BIGINT, duplicates BIGINT, rejected BIGINT, is_undo BIGINT);
            CREATE TABLE rejects (reject BIGINT, delivery BIGINT, received_at BIGINT, source TEXT, place TEXT, reason TEXT, content TEXT);
            CREATE TABLE positions (source_key BIGINT, source TEXT, mark TEXT, delivery BIGINT);
            CREATE TABLE repeats ({Migration.EventColumnsSql})
            """)
        {
            Indexes =
            [
                "ledger (delivery)", "ledger (revision)", "rejects (reject)", "rejects (delivery)",
                "positions (source_key)",
                "repeats (delivery, group_key)",
            ],
        },

        // Format 1's columns are not sparse here, as any of them may have values in a store that is upgraded.
        new Migration($"""
            ALTER TABLE ledger ADD COLUMN replaced BIGINT DEFAULT 0;
            ALTER TABLE repeats ADD COLUMN member BIGINT DEFAULT 0;
            CREATE TABLE sale_versions (
                {Migration.EventColumnsSql}, version BIGINT, effect BIGINT, received_at BIGINT, void_status BIGINT,
                transaction TEXT, store BIGINT, sku BIGINT, product BIGINT, category BIGINT, brand BIGINT, currency BIGINT,
                payment BIGINT, seller BIGINT, customer BIGINT, segment BIGINT, loyalty BIGINT, city BIGINT, country BIGINT,
                holiday BIGINT, store_type BIGINT, features BIGINT, quantity BIGINT, unit_price BIGINT, discount BIGINT, tax BIGINT,
                amount BIGINT, on_hand BIGINT, is_return BIGINT);
            INSERT INTO state SELECT '{Format1Revision}', CAST(revision AS TEXT) FROM topics WHERE topic = 'sales'
            """)
        {
            Indexes = ["sale_versions (group_key)", "sale_versions (delivery)", "sale_versions (local_day)"],
        },
        new Migration($"CREATE TABLE coarser_rows ({Migration.EventColumnsSql}, transaction TEXT, line_id TEXT)")
        {
            Indexes = ["coarser_rows (local_day)", "coarser_rows (delivery)"],
        },
        new Migration("ALTER TABLE ledger ADD COLUMN is_unfinished BIGINT DEFAULT 0"))
    {
        Declared = [VersionTable.Schema, CoarserReports.Schema],
    };
}
