using System.Globalization;
using System.Text.Json;
using Cmaes.Properties.Support;
using FsCheck;

namespace Cmaes.Properties.Vocabulary;

public class VecProperties
{
    [SeededProperty]
    public void Every_conversion_copies_and_round_trips(NonEmptyArray<double> given)
    {
        var elements = given.Get.ToArray();
        Vec vec = elements;
        var vector = vec.ToVector();
        Vec[] copies = [vector, vec.ToArr(), [.. elements], Vec.From(elements), vec.ToArray(), vec[..vec.Length], JsonSerializer.Deserialize<Vec>(JsonSerializer.Serialize(vec))];
        Array.Fill(elements, 12345);
        vector.Clear();

        Assert.Equal(given.Get, vec.ToArray());
        Assert.All(copies, copy => Assert.True(copy == vec && copy.GetHashCode() == vec.GetHashCode()));
        Assert.False(vec == elements);
    }

    [Fact]
    public void Candidates_survive_System_Text_Json()
    {
        var candidate = new Candidate([0.1, -3], 7) { Violation = 2 };

        Assert.Equal(candidate, JsonSerializer.Deserialize<Candidate>(JsonSerializer.Serialize(candidate)));
        Assert.Throws<JsonException>(() => JsonSerializer.Deserialize<Vec>("[1, \"two\"]"));
    }

    [Fact]
    public void Arithmetic_is_elementwise_and_checks_lengths()
    {
        Assert.True(2 * Vec.Of(1, 2) - Vec.Of(4, 8) / 4 + -Vec.Of(0, 1) == [1, 1]);
        Assert.Equal((11, 5), (Vec.Of(1, 2).Dot([3, 4]), Vec.Of(3, 4).Norm()));
        Assert.Throws<ArgumentException>(() => Vec.Of(1) + Vec.Of(1, 2));
        Assert.True(default(Vec) == []);
    }

    [Fact]
    public void Values_print_briefly_and_the_same_in_every_culture()
    {
        var original = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture = new("") { NumberFormat = { NumberDecimalSeparator = "," } };
        try
        {
            Assert.Equal("[0, 0.5, 1, 1.5, 2, … 93 more …, 49, 49.5]", Vec.Generate(100, i => i / 2.0).ToString());
            Assert.Equal("Full.Ipop { Generation = 0, Evaluations = 0, Sigma = 0.5, Mean = [1.5, 2], Best = none }", Cma.Full([1.5, 2], 0.5).Ipop().Start().ToString());
        }
        finally
        {
            CultureInfo.CurrentCulture = original;
        }
    }

    [SeededProperty]
    public void Ranking_is_a_stable_sort_with_failures_last(NonEmptyArray<double> given, bool large)
    {
        double[] values = [.. Enumerable.Repeat(given.Get.Concat([0.0, -0.0]), large ? 30 : 1).SelectMany(part => part)];
        Assert.Equal(Enumerable.Range(0, values.Length).OrderBy(k => double.IsNaN(values[k]) ? double.PositiveInfinity : values[k]), Ranks.Order(values));
    }
}
