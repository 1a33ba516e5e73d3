using System.Buffers.Text;

namespace LiveInsight.Setup;

/// <summary>The pictures behind drawn floor plans. They are no settings, since only the editor needs them.</summary>
internal sealed class VenuePictures(IStore store)
{
    // Not SVG, which can hold scripts.
    private static readonly string[] Prefixes =
        ["data:image/png;base64,", "data:image/jpeg;base64,", "data:image/webp;base64,"];

    public string? Find(string venue) => store.Read(reader =>
        reader.Query("SELECT content FROM venue_pictures WHERE venue = $1", row => row.Text(0), Fields.CheckName(venue))
            .FirstOrDefault());

    /// <param name="picture">A <c>data:</c> address; null removes it.</param>
    public void Save(string venue, string? picture)
    {
        bool IsEncoded(string prefix) =>
            picture!.StartsWith(prefix, StringComparison.Ordinal) && Base64.IsValid(picture.AsSpan(prefix.Length));

        if (picture is not null && !Prefixes.Any(IsEncoded))
        {
            throw new UsageException("The picture must be a PNG, JPEG or WebP file.");
        }

        store.Write(writer =>
        {
            writer.Execute("DELETE FROM venue_pictures WHERE venue = $1", Fields.CheckName(venue));
            if (picture is not null)
            {
                writer.Execute("INSERT INTO venue_pictures VALUES ($1, $2)", venue, picture);
            }
        });
    }
}
