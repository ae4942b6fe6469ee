namespace FrrGrid.Contracts;

/// <summary>
/// Carries an immutable value that Orleans knows nothing about. Within a process it is passed by reference;
/// only a message that leaves the process ever reads <see cref="Bytes"/>.
/// </summary>
[GenerateSerializer]
[Immutable]
[Alias("frrgrid.parcel`1")]
internal sealed class Parcel<T>(T value)
{
    [NonSerialized]
    private T _value = value;

    public T Value => _value;

    [Id(0)]
    public byte[] Bytes
    {
        get => Wire.Write(_value);
        set => _value = Wire.Read<T>(value);
    }

    public static implicit operator Parcel<T>(T value) => new(value);
}
