using System.Buffers.Binary;
using System.Security.Cryptography;
using Cmaes.Properties.Support;

namespace Cmaes.Properties.Contract;

/// <summary>Seeded runs have pinned bits, on any processor and any number of threads. CI runs this class under each instruction set, on Arm64 and under NativeAOT.</summary>
public class DigestContract
{
    private static readonly string File = Pinned.PathOf("Contract", "Fixtures", "digests.tsv");
    private static readonly string Numerics = $"numerics\t{Stored.NumericsVersion}";

    // No dimension is a multiple of a vector's width. The dense large cases make the kernels split their products between threads,
    // and the others take the paths for generations that are not stored.
    private static readonly Dictionary<string, (Func<Strategy> Make, int Rounds)> Cases = Catalogue.Strategies.Keys
        .SelectMany(name => new[] { Case(name, 3, 30), Case(name, 13, 12), Case(name, 37, 4) })
        .Concat(Large(211, 150, "Full", "Cholesky", "CholeskyRankOne", "DiagonalDecoding"))
        .Concat(Large(20_011, 9, "Separable", "Isotropic", "LimitedMemory", "LimitedMemory2014"))
        .ToDictionary();

    private static readonly Lazy<Dictionary<string, string>> Digests = new(Read);

    public static TheoryData<string> Names => [.. Cases.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void A_seeded_run_has_its_pinned_bits_on_one_thread_and_on_three(string name)
    {
        var (serial, threaded) = (Digest(name, threads: 1), Digest(name, threads: 3));

        Assert.Equal(serial, threaded);
        Assert.True(Digests.Value.ContainsKey(name), "This case has no digest yet. Run the tests once with CMAES_REGENERATE=missing.");
        Assert.True(
            Digests.Value[name] == serial,
            "The bits of this run have changed. If that is meant, raise Stored.NumericsVersion and run the tests once with CMAES_REGENERATE=digests.");
    }

    [Fact]
    public void The_digests_are_those_of_this_numerics_version() => Assert.Equal(Numerics, $"numerics\t{Digests.Value["numerics"]}");

    [Fact]
    public void Every_pinned_digest_still_has_its_case() => Assert.Empty(Digests.Value.Keys.Except(Cases.Keys).Except(["numerics"]));

    private static KeyValuePair<string, (Func<Strategy>, int)> Case(string name, int n, int rounds) =>
        new($"{name}, n = {n}", (() => Catalogue.Make(name, n), rounds));

    private static IEnumerable<KeyValuePair<string, (Func<Strategy>, int)>> Large(int n, int lambda, params string[] names) =>
        from name in names.Intersect(Catalogue.Strategies.Keys)
        select KeyValuePair.Create<string, (Func<Strategy>, int)>(
            $"{name}, n = {n}",
            (() => ((CmaStrategy)Catalogue.Make(name, n)).WithPopulationSize(lambda).WithParameters(p => p with { DecompositionLag = 2 }), 3));

    // Only what a user sees goes in, so a new layout of the state changes no digest.
    private static string Digest(string name, int threads)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        var evaluator = threads == 1 ? Evaluator.Serial(Problems.Rugged) : Evaluator.Parallel(Problems.Rugged, Math.Min(threads, 2));
        var state = Cases[name].Make().WithThreads(threads).Start(2026);
        for (var round = 0; round < Cases[name].Rounds; round++)
        {
            var population = state.Ask().Evaluate(evaluator);
            state = state.Tell(population);
            foreach (var vector in population.Points.Append(population.Values).Append(state.Distribution.Mean).Append([state.Distribution.Sigma]))
            {
                hash.AppendData(LittleEndian(vector));
            }
        }

        return Convert.ToHexStringLower(hash.GetHashAndReset())[..16];
    }

    private static byte[] LittleEndian(Vec vector)
    {
        var bytes = new byte[8 * vector.Count];
        for (var i = 0; i < vector.Count; i++)
        {
            BinaryPrimitives.WriteDoubleLittleEndian(bytes.AsSpan(8 * i), vector[i]);
        }

        return bytes;
    }

    private static Dictionary<string, string> Read()
    {
        static Dictionary<string, string> Parse() =>
            System.IO.File.ReadLines(File).Select(line => line.Split('\t')).ToDictionary(cells => cells[0], cells => cells[1]);
        if (Pinned.Regenerates("digests") || Pinned.Regenerates("missing"))
        {
            var kept = Pinned.Regenerates("digests") ? [] : Parse();
            var lines = Cases.Keys.Order(StringComparer.Ordinal).Select(name => $"{name}\t{kept.GetValueOrDefault(name) ?? Digest(name, threads: 1)}");
            System.IO.File.WriteAllText(File, string.Join('\n', lines.Prepend(Numerics).Append("")));
        }

        return Parse();
    }
}
