namespace LiveInsight.Publishing;

internal static class PublishingTables
{
    public static readonly Migrations Migrations = new("publishing", new Migration("""
        CREATE TABLE published_rows (outlet BIGINT, window_position BIGINT, row_id BIGINT, content BIGINT, row_key TEXT);
        CREATE TABLE refused_documents (view_name TEXT, id TEXT, refused_at BIGINT, reason TEXT, content TEXT);
        CREATE TABLE history_rewrites (kind TEXT, revision BIGINT, first_day BIGINT, last_day BIGINT)
        """)
    {
        Indexes = ["published_rows (outlet, window_position)", "published_rows (row_id)", "refused_documents (id)"],
    });
}
