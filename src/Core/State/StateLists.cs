namespace IdkS.State;

internal static class StateLists
{
    /// <summary>The item to exchange next. A list that is being read grows one at a time, so a damaged length costs no memory.</summary>
    public static T ItemOrNew<T>(this List<T> items, int index)
        where T : new()
    {
        if (index == items.Count)
        {
            items.Add(new());
        }

        return items[index];
    }
}
