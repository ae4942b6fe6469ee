namespace FrrGrid.Schemes.Arborescences;

/// <summary>Numbers, initially 0, whose maximum is known after each change.</summary>
internal sealed class MaxTree(int count)
{
    // Place i holds the larger of places 2i and 2i+1, and the numbers themselves start at place `count`.
    private readonly long[] _places = new long[Math.Max(2, 2 * count)];

    public long Max => _places[1];

    public long this[int index]
    {
        get => _places[count + index];
        set
        {
            for (var place = count + index; place > 0 && _places[place] != value; place /= 2)
            {
                _places[place] = value;
                value = Math.Max(value, _places[place ^ 1]);
            }
        }
    }
}
