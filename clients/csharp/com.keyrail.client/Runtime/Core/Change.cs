using Newtonsoft.Json.Linq;

namespace Keyrail
{
    /// <summary>One event of the server's change log.</summary>
    public sealed class Change
    {
        /// <summary>"created", "updated" or "deleted"; or "reload", which says to fetch all that you hold.</summary>
        public string Kind { get; }

        /// <summary>"tracks", "cameras" or "surfaces". Null for a reload.</summary>
        public string Collection { get; }

        public string Id { get; }
        public long Revision { get; }

        internal static readonly Change Reload = new Change(new JObject { ["change"] = "reload" });

        internal Change(JObject data)
        {
            Kind = (string)data["change"];
            Collection = (string)data["collection"];
            Id = (string)data["id"];
            Revision = (long?)data["revision"] ?? 0;
        }

        /// <summary>Whether a copy of that document may now be stale.</summary>
        public bool Affects(string collection, string id) => Kind == Reload.Kind || (Collection == collection && Id == id);
    }
}
