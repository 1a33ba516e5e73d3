using System.Buffers.Binary;
using System.Runtime.InteropServices;
using System.Security.Cryptography;

namespace LiveInsight.Mall;

/// <summary>
/// HMAC-SHA-256, cut to 64 bits. The secret is in the store, so that every process that shares it agrees.
/// </summary>
/// <param name="storage">Opened at the first device, so that a run without sightings never opens it for this.</param>
internal sealed class DeviceHasher(Lazy<IStore> storage) : IDeviceHasher
{
    private const string SecretName = "mall.secret";
    private const int RecentIds = 1 << 16, LongestRemembered = 64;

    // Setting up an HMAC costs several times as much as using it.
    [ThreadStatic]
    private static (byte[] Secret, IncrementalHash Hmac) threadHmac;

    private byte[]? secret;

    // The people present are seen again and again. A slot is replaced whole, so threads need no lock.
    private Hashed?[]? recent;

    private byte[] Secret => secret ??= Convert.FromHexString(ReadOrMakeSecret(storage.Value));

    public void SetDevice(ColumnBatch sightings, int row, ReadOnlySpan<char> id)
    {
        ref var slot = ref (recent ??= new Hashed?[RecentIds])[KeyHash.Of(id) & (RecentIds - 1)];
        if (slot is not { } known || !id.SequenceEqual(known.Id))
        {
            var (key, isRandomised) = Hash(Secret, id);
            var kind = MacAddress.TryParse(NameKey.Tidy(id), out _) ? DeviceId.MacAddress : DeviceId.Name;
            known = new Hashed(id.Length <= LongestRemembered ? id.ToString() : "", key, isRandomised, kind);
            slot = known.Id.Length > 0 ? known : slot;
        }

        sightings[Sighting.Device, row] = known.Key;
        sightings[Sighting.IsRandomMac, row] = known.IsRandomised ? 1 : 0;
        sightings[Sighting.IsRaw, row] = (long)known.Kind;
    }

    /// <summary>0 for a blank id. Not for use inside a transaction.</summary>
    public long KeyOf(ReadOnlySpan<char> id) => Hash(Secret, id).Key;

    /// <summary>Lets <see cref="KeyOf"/> be used inside this transaction, if any device was ever seen.</summary>
    public void Prepare(IStoreReader store) =>
        secret ??= store.GetState(SecretName) is { } stored ? Convert.FromHexString(stored) : null;

    /// <summary>The same inside a transaction; 0 too when no device was ever seen.</summary>
    public static Func<string, long> KeysIn(IStoreReader store)
    {
        var secret = store.GetState(SecretName) is { } stored ? Convert.FromHexString(stored) : null;
        return id => secret is null ? 0 : Hash(secret, id).Key;
    }

    private static string ReadOrMakeSecret(IStore store) =>
        store.Read(reader => reader.GetState(SecretName)) ?? store.Write(writer =>
    {
        var text = writer.GetState(SecretName) ?? RandomNumberGenerator.GetHexString(64);
        writer.SetState(SecretName, text);
        return text;
    });

    private static (long Key, bool IsRandomised) Hash(byte[] secret, ReadOnlySpan<char> id)
    {
        id = NameKey.Tidy(id);
        if (id.IsEmpty)
        {
            return (0, false);
        }

        if (threadHmac.Secret != secret)
        {
            threadHmac.Hmac?.Dispose();
            threadHmac = (secret, IncrementalHash.CreateHMAC(HashAlgorithmName.SHA256, secret));
        }

        // An address is an odd number of bytes and text an even one, so the two never meet.
        Span<byte> bytes = stackalloc byte[HMACSHA256.HashSizeInBytes];
        var isMac = MacAddress.TryParse(id, out var address);
        if (isMac)
        {
            BinaryPrimitives.WriteInt64LittleEndian(bytes, address);
            threadHmac.Hmac.AppendData(bytes[..7]);
        }
        else
        {
            id = id.Length >= 32 && Guid.TryParse(id, out var uuid) ? uuid.ToString("N") : id;
            var folded = id.Length <= 128 ? stackalloc char[id.Length] : new char[id.Length];
            id.ToUpperInvariant(folded);
            threadHmac.Hmac.AppendData(MemoryMarshal.AsBytes(folded));
        }

        threadHmac.Hmac.GetHashAndReset(bytes);
        return (KeyHash.Combine(0, BinaryPrimitives.ReadInt64LittleEndian(bytes)),
            isMac && MacAddress.IsRandomised(address));
    }

    private sealed record Hashed(string Id, long Key, bool IsRandomised, DeviceId Kind);
}
