namespace IdkS;

internal static class KindGroups
{
    extension(AnomalyKind kind)
    {
        /// <summary>The kind that stands for all that one fault may be called. What a move is called depends on what came before.</summary>
        public AnomalyKind Family =>
            kind is AnomalyKind.Jump or AnomalyKind.Shift or AnomalyKind.Drift or AnomalyKind.Schedule or AnomalyKind.Relation
                ? AnomalyKind.Value
                : kind;

        /// <summary>Whether its size is how far the value is from the expected one.</summary>
        public bool HasDistance => kind.Family is AnomalyKind.Value or AnomalyKind.Rate or AnomalyKind.Limit or AnomalyKind.Peers;

        /// <summary>Whether nothing is being measured.</summary>
        public bool IsLoss => kind is AnomalyKind.Stuck or AnomalyKind.Missing or AnomalyKind.Silent;

        /// <summary>A dead sensor and a passed limit never do, however long they last.</summary>
        public bool CanBecomeNormal => !kind.IsLoss && kind != AnomalyKind.Limit;
    }
}
