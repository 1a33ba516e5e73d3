using System.Buffers.Binary;

namespace LiveInsight.Kafka;

internal enum SchemaKeyKind
{
    Id,
    Guid,
    Fingerprint,
}

/// <summary>
/// How a message names its writer's schema: by a registry's id or GUID, or by the fingerprint of Avro's single-object
/// encoding.
/// </summary>
internal readonly record struct SchemaKey(SchemaKeyKind Kind, long Number, Guid Guid = default)
{
    /// <summary>The header that holds the prefix when the value is bare Avro.</summary>
    public const string Header = "__value_schema_id";

    public const string KeyHeader = "__key_schema_id";

    public int Length => Kind switch { SchemaKeyKind.Id => 5, SchemaKeyKind.Guid => 17, _ => 10 };

    /// <summary>Null for anything else. No UTF-8 text starts like one of these.</summary>
    public static SchemaKey? Read(ReadOnlySpan<byte> bytes) => bytes switch
    {
        [0, ..] and { Length: >= 5 } =>
            new SchemaKey(SchemaKeyKind.Id, BinaryPrimitives.ReadInt32BigEndian(bytes[1..])),
        [1, ..] and { Length: >= 17 } => new SchemaKey(SchemaKeyKind.Guid, 0, new Guid(bytes[1..17], bigEndian: true)),
        [0xC3, 1, ..] and { Length: >= 10 } =>
            new SchemaKey(SchemaKeyKind.Fingerprint, BinaryPrimitives.ReadInt64LittleEndian(bytes[2..])),
        _ => null,
    };

    /// <summary>The schema that a key or value names, in a header or before its payload.</summary>
    public static SchemaKey? Of(
        scoped in FetchedMessage message, ReadOnlySpan<byte> bytes, string header, out ReadOnlySpan<byte> payload)
    {
        var named = bytes.IsEmpty ? null : Read(message.Header(header));
        var prefixed = named is null ? Read(bytes) : null;
        payload = bytes[(prefixed?.Length ?? 0)..];
        return named ?? prefixed;
    }

    public static byte[] PrefixOfId(int id)
    {
        var prefix = new byte[5];
        BinaryPrimitives.WriteInt32BigEndian(prefix.AsSpan(1), id);
        return prefix;
    }

    public static byte[] PrefixOfFingerprint(long fingerprint)
    {
        byte[] prefix = [0xC3, 1, .. new byte[8]];
        BinaryPrimitives.WriteInt64LittleEndian(prefix.AsSpan(2), fingerprint);
        return prefix;
    }

    public override string ToString() => Kind switch
    {
        SchemaKeyKind.Id => FormattableString.Invariant($"schema id {Number}"),
        SchemaKeyKind.Guid => $"schema {Guid}",
        _ => FormattableString.Invariant($"the schema with fingerprint {Number:x16}"),
    };
}
