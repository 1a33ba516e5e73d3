namespace LiveInsight.Mall;

/// <summary>
/// Leaves of a device's sightings what an opt-out leaves: a time and a venue. Loading them again brings nothing back.
/// </summary>
internal sealed class DeviceEraser : IEraser
{
    public Erasure? Erase(IStoreWriter store, Person kind, string id)
    {
        if (kind != Person.Device || DeviceHasher.KeysIn(store)(id) is not (not 0 and var device))
        {
            return null;
        }

        var (count, days) = store.Query(
            "SELECT count(*), min(local_day), max(local_day) FROM sightings WHERE device = $1",
            row => (row.Whole(0), new DayRange(row.Whole(1), row.Whole(2))),
            device)[0];
        var blanks = SightingsHandler.Personal.Select(column => $"{column} = {(column.IsOptional ? "NULL" : "0")}");
        store.Execute($"UPDATE sightings SET {string.Join(", ", blanks)} WHERE device = $1", device);
        store.Execute("DELETE FROM device_days WHERE device = $1", device);
        return count > 0 ? new Erasure(Sighting.Schema, count, days) : null;
    }
}
