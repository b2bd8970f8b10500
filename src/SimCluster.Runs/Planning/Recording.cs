namespace SimCluster.Runs;

/// <summary>Finds the product-locations that a scenario asks to record.</summary>
internal static class Recording
{
    public static List<ShardPosition> Choose(RecordSpec record, Fleet[] fleets, StoredCell[] cells)
    {
        NameFilter products = new(record.Products), locations = new(record.Locations);
        bool hasNames = record.Products.Length + record.Locations.Length > 0;
        List<ShardPosition> recorded = [];
        (int firstShard, long rows) = (0, 0);
        foreach ((Fleet fleet, StoredCell cell) in fleets.Zip(cells))
        {
            int room = record.First > 0 ? record.First : Limits.RecordedProductLocations + 1;
            foreach ((IFleetGroup group, StoredGroup layout) in fleet.Groups.Zip(cell.Groups))
            {
                for (int place = 0; place < group.ProductLocations / fleet.Spec.Repeats && (room > 0 || hasNames); place++)
                {
                    // Both filters see every key, so that each can tell which of its names do not exist.
                    ProductLocationKey key = group.KeyOf(place);
                    if ((products.Passes(key.Product) & locations.Passes(key.Location)) && room-- > 0)
                    {
                        int shard = layout.ShardOf(place);
                        recorded.Add(new ShardPosition(firstShard + shard, place - layout.StartOf(shard)));
                        rows += (long)cell.Episodes * fleet.Spec.Periods * (fleet.Spec.Logging is null ? fleet.Spec.Learners.Count : 1);
                    }
                }

                firstShard += layout.CountShards();
            }
        }

        ProductLocationKey example = fleets[0].Groups[0].KeyOf(0);
        int unknown = products.RejectUnseen(example.Product) + locations.RejectUnseen(example.Location);
        if (recorded.Count == 0 && unknown == 0)
        {
            record.Field.Reject("None of these products is in any of these locations. Remove one of the two lists.");
        }
        else if (recorded.Count > Limits.RecordedProductLocations || rows > Limits.RecordedRows)
        {
            record.Field.Reject(
                $"At most {Limits.RecordedProductLocations:N0} product-locations and {Limits.RecordedRows:N0} rows can be recorded. " +
                "Choose fewer, as with first: 10.");
        }

        return recorded;
    }

    /// <summary>With no names, it passes everything.</summary>
    private sealed class NameFilter(Field[] names)
    {
        private readonly HashSet<string> _wanted = [.. names.Select(name => name.Text()!)], _seen = [];

        public bool Passes(string name)
        {
            if (_wanted.Contains(name))
            {
                _seen.Add(name);
                return true;
            }

            return _wanted.Count == 0;
        }

        public int RejectUnseen(string example)
        {
            foreach (Field name in names.Where(name => !_seen.Contains(name.Text()!)))
            {
                name.Reject($"The fleet has no {Wording.Quote(name.Text()!)}. Give a name such as {Wording.Quote(example)}.");
            }

            return _wanted.Count - _seen.Count;
        }
    }
}
