using System.Numerics;

namespace FrrGrid.Evaluation;

/// <summary>A set of lanes, laid out as whole 64-bit words. Its default value is empty.</summary>
internal interface IMask<TSelf> : IBitwiseOperators<TSelf, TSelf, TSelf>
    where TSelf : unmanaged, IMask<TSelf>
{
    bool Any { get; }
}

/// <summary>64 lanes, on any processor.</summary>
internal readonly record struct WordMask(ulong Bits) : IMask<WordMask>
{
    public bool Any => Bits != 0;

    public static WordMask operator &(WordMask a, WordMask b) => new(a.Bits & b.Bits);

    public static WordMask operator |(WordMask a, WordMask b) => new(a.Bits | b.Bits);

    public static WordMask operator ^(WordMask a, WordMask b) => new(a.Bits ^ b.Bits);

    public static WordMask operator ~(WordMask a) => new(~a.Bits);
}

/// <summary>As many lanes as a vector register has bits: 256 with AVX2, 128 on Arm.</summary>
internal readonly record struct VectorMask(Vector<ulong> Bits) : IMask<VectorMask>
{
    public bool Any => Bits != Vector<ulong>.Zero;

    public static VectorMask operator &(VectorMask a, VectorMask b) => new(a.Bits & b.Bits);

    public static VectorMask operator |(VectorMask a, VectorMask b) => new(a.Bits | b.Bits);

    public static VectorMask operator ^(VectorMask a, VectorMask b) => new(a.Bits ^ b.Bits);

    public static VectorMask operator ~(VectorMask a) => new(~a.Bits);
}
