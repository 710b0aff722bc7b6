using System.Globalization;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using Cmaes.Properties.Contract;
using Cmaes.Properties.Running;
using Cmaes.Properties.Support;

namespace Cmaes.Properties.Storage;

public sealed class CheckpointTests : IDisposable
{
    // At n = 11 the matrices are long enough for base64, and the other vectors are decimal.
    private static readonly Strategy Search = Catalogue.Make("Bipop", 11);
    private static readonly State Saved = Search.Start(4).Step(Problems.Rugged, 12);

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [SeededProperty]
    public void Any_doubles_come_back_with_all_their_bits(int seed)
    {
        var random = new Random(seed);
        double[] odd =
            [0.0, -0.0, double.NaN, -double.NaN, double.PositiveInfinity, double.NegativeInfinity, double.Epsilon, double.MaxValue, 1, 1e15, 1e22, -1e300];
        double Any() => random.Next(3) == 0 ? odd[random.Next(odd.Length)] : BitConverter.Int64BitsToDouble(random.NextInt64(long.MinValue, long.MaxValue));
        var (number, vector) = (Any(), Vec.Generate(random.Next(3) == 0 ? random.Next(7000) : random.Next(110), _ => Any()));

        var back = CheckpointFormat.Read(new MemoryStream(Snapshot.Empty.With("number", number).With("vector", vector).Bytes())).Snapshot;

        Assert.Equal(BitConverter.DoubleToInt64Bits(number), BitConverter.DoubleToInt64Bits((double)back.Find("number")!));
        Assert.True(vector.Select(BitConverter.DoubleToInt64Bits).SequenceEqual(back.GetVec("vector").Select(BitConverter.DoubleToInt64Bits)));
    }

    [Fact]
    public void Every_kind_name_and_text_comes_back_as_itself_in_any_culture()
    {
        var snapshot = Snapshot.Empty.With("$vector", "NaN").With("$$", long.MinValue).With("", 1.0).With("\"σ\"\r\n", "a\r\n\0😀" + new string('x', 70_000))
            .With("none", Vec.Of()).With("no items", Enumerable.Empty<Snapshot>()).With("empty", Snapshot.Empty)
            .With("items", [Snapshot.Empty, Snapshot.Empty.With("$number", -1.5)]);
        var (culture, commas) = (CultureInfo.CurrentCulture, (CultureInfo)CultureInfo.InvariantCulture.Clone());
        (commas.NumberFormat.NumberDecimalSeparator, commas.NumberFormat.NegativeSign) = (",", "−");

        CultureInfo.CurrentCulture = commas;
        var (bytes, back) = (snapshot.Bytes(), CheckpointFormat.Read(new MemoryStream(snapshot.Bytes())).Snapshot);
        CultureInfo.CurrentCulture = culture;

        Assert.Equal(snapshot, back);
        Assert.Equal(snapshot.Bytes(), bytes);
        Assert.Equal("cmaes-checkpoint", JsonDocument.Parse(bytes).RootElement.GetProperty("format").GetString());
        Assert.Throws<EncoderFallbackException>(() => Snapshot.Empty.With("half", "\ud83d").Bytes());
    }

    [Fact]
    public void The_checksum_is_the_standard_CRC32C() => Assert.Equal("e3069283", default(Checksum).Add("1"u8).Add("23456789"u8).ToString());

    [Fact]
    public void A_checkpoint_that_an_editor_or_shell_saved_again_still_loads()
    {
        var text = Saved.Bits();
        string[] layouts = [text, text.ReplaceLineEndings("\r\n"), text.TrimEnd(), text + "\n\n", JsonSerializer.Serialize(JsonDocument.Parse(text))];
        Encoding[] encodings = [new UTF8Encoding(false), Encoding.UTF8, Encoding.Unicode, Encoding.BigEndianUnicode, Encoding.UTF32];

        Assert.All(
            from layout in layouts from encoding in encodings select (byte[])[.. encoding.Preamble, .. encoding.GetBytes(layout)],
            bytes => Assert.Equal(text, Search.Load(bytes).ThrowIfFail().Bits()));
    }

    [Fact]
    public void A_checkpoint_whose_fields_were_put_in_another_order_still_loads()
    {
        static JsonNode Reversed(JsonNode node) => node switch
        {
            JsonObject fields => new JsonObject(fields.Reverse().Select(field => KeyValuePair.Create(field.Key, (JsonNode?)Reversed(field.Value!)))),
            JsonArray items => new JsonArray([.. items.Select(item => Reversed(item!))]),
            _ => node.DeepClone(),
        };
        var strategy = Catalogue.Make("Every problem, restarted", 3);
        var state = strategy.Start().Step(Problems.Rugged, 30);

        Assert.Equal(state.Bits(), strategy.Load(Encoding.UTF8.GetBytes(Reversed(JsonNode.Parse(state.Bits())!).ToJsonString())).ThrowIfFail().Bits());
    }

    [Fact]
    public void Each_failure_names_its_cause()
    {
        byte[] Edited(string from, string to) => Encoding.UTF8.GetBytes(Saved.Bits().Replace(from, to, StringComparison.Ordinal));
        var plain = Cma.Full([1, 2], 1);

        Search.Load([]).AssertFails(StorageFault.CutShort, "cut short");
        Search.Load(Edited("\"generations\": 3", "\"generations\": 4")).AssertFails(StorageFault.Corrupt, "checksum");
        Search.Load(Edited("\"numerics\": ", "\"numerics\": 9")).AssertFails(StorageFault.Corrupt, "checksum");
        Search.Load([.. Saved.Bytes(), .. Saved.Bytes()]).AssertFails(StorageFault.Corrupt, "follows its end");
        Search.Load([.. "a,b\n1,2"u8]).AssertFails(StorageFault.Corrupt, "no checkpoint");
        Search.Load([.. """{"format":"cmaes-journal"}"""u8]).AssertFails(StorageFault.Corrupt, "It is a journal");
        Search.Load([.. """{"format":"cmaes-checkpoint","version":2,"anything":true}"""u8]).AssertFails(StorageFault.NewerVersion, "newer format version: 2");
        Catalogue.Make("Ipop", 11).Load(Saved.Bytes()).AssertFails(StorageFault.OtherSearch, "another strategy: Full.Bipop, not Full.Ipop");
        Catalogue.Make("Bipop", 12).Load(Saved.Bytes()).AssertFails(StorageFault.OtherSearch, "another dimension: 11, not 12");
        Cma.Full([1, 2], 3).Load(plain.Start().Bytes()).AssertFails(StorageFault.OtherSearch, "its sigma is 1, not 3");
        Checkpoint.Load(folder["no/such.json"], Search).AssertFails(StorageFault.NotFound, "such.json");
        Checkpoint.Load(folder.Root, Search).AssertFails(StorageFault.Inaccessible, folder.Root);
    }

    [Fact]
    public void Every_truncation_is_cut_short()
    {
        var strategy = Cma.Separable([1], 1);
        var small = strategy.Start().Step(_ => double.NaN).Bytes();
        var large = Saved.Bytes();

        Assert.All(Enumerable.Range(0, small.Length - 1), length => Assert.Equal(StorageFault.CutShort, strategy.Load(small[..length]).Failure().Fault));
        Assert.All(Enumerable.Range(0, 100), k => Assert.Equal(StorageFault.CutShort, Search.Load(large[..(large.Length * k / 100)]).Failure().Fault));
    }

    [SeededProperty(MaxTest = 25)]
    public void A_mutated_checkpoint_is_refused_or_gives_the_very_same_state(FsCheck.DoNotSize<int> seed)
    {
        var (random, bytes) = (new Random(seed.Item), Saved.Bytes());
        for (var k = 0; k < 60; k++)
        {
            Search.Load(bytes.Mutated(random)).Match(
                Succ: state => Assert.Equal(bytes, state.Bytes()),
                Fail: error => Assert.Contains((StorageFault)error.Code, new[] { StorageFault.Corrupt, StorageFault.CutShort, StorageFault.NewerVersion }));
        }
    }

    [Theory]
    [InlineData("populationSize", 90_000_000L, "cannot back")]
    [InlineData("generations", long.MaxValue, "bestAndMedian")]
    [InlineData("folded", 7L, "not a vector")]
    public void A_size_that_the_file_cannot_back_is_refused_before_allocating_though_the_checksum_is_right(string field, long size, string saying)
    {
        var snapshot = Saved.ToSnapshot();
        var bytes = Snapshot.Of(snapshot.Fields.Select(f => f is ("state" or "inner", Snapshot part) ? (f.Name, part.Replacing(field, size)) : f)).Bytes();
        var before = GC.GetAllocatedBytesForCurrentThread();

        Search.Load(bytes).AssertFails(StorageFault.Corrupt, saying);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 4_000_000);
    }

    [Fact]
    public void A_checkpoint_of_other_numerics_opens_whole_though_its_derived_parameters_differ()
    {
        var drifted = Saved.ToSnapshot().Replacing("cSigma", 0.123);

        Search.Load(drifted.Bytes()).AssertFails(StorageFault.OtherSearch, "cSigma");
        Assert.Equal(Saved.Bits(), Search.Load(drifted.Bytes(numerics: 0)).ThrowIfFail().Bits());
        Catalogue.Make("Bipop", 11).WithPopulationSize(30).Load(drifted.Bytes(numerics: 0)).AssertFails(StorageFault.OtherSearch, "populationSize");
    }

    [Fact]
    public void A_large_state_is_written_without_a_copy_of_it()
    {
        var snapshot = Snapshot.Empty.With("long", Vec.Filled(1_000_000, Math.PI));
        using var file = File.Create(folder["large.json"]);
        var before = GC.GetAllocatedBytesForCurrentThread();

        CheckpointFormat.Write(snapshot, file);
        var written = GC.GetAllocatedBytesForCurrentThread();
        file.Position = 0;
        var back = CheckpointFormat.Read(file).Snapshot;

        Assert.InRange(written - before, 0, 2_000_000);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - written, 0, 17_000_000);
        Assert.Equal(snapshot, back);
    }

    [Fact]
    public void A_save_that_fails_half_way_leaves_the_old_file_and_no_other()
    {
        var path = folder["new/run.json"];
        Checkpoint.Save(Saved, path);

        Assert.Throws<IOException>(() => AtomicFile.Write(path, stream =>
        {
            stream.Write(new byte[100_000]);
            throw new IOException("The disk is full.");
        }));

        Assert.Equal(Saved, Checkpoint.Load(path, Search).ThrowIfFail());
        Assert.Equal([path], Directory.GetFiles(folder["new"]));
    }

    [Fact]
    public void A_save_removes_only_its_own_abandoned_drafts()
    {
        string[] kept = [folder[$"other.json.{Guid.NewGuid():N}.saving"], folder["run.json.mine.saving"]];
        var (abandoned, fresh) = (folder[$"run.json.{Guid.NewGuid():N}.saving"], folder[$"run.json.{Guid.NewGuid():N}.saving"]);
        Array.ForEach([.. kept, abandoned, fresh], path => File.WriteAllText(path, "{"));
        Array.ForEach([.. kept, abandoned], path => File.SetLastWriteTimeUtc(path, DateTime.UnixEpoch));

        Checkpoint.Save(Saved, folder["run.json"]);

        Assert.Equal(kept.Append(fresh).Append(folder["run.json"]).Order(), Directory.GetFiles(folder.Root).Order());
    }

    [UnixFact]
    [System.Runtime.Versioning.UnsupportedOSPlatform("windows")]
    public void A_save_through_a_link_replaces_its_target_and_keeps_a_private_file_private()
    {
        const UnixFileMode Private = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        Checkpoint.Save(Search.Start(), folder["run.json"]);
        File.SetUnixFileMode(folder["run.json"], Private);
        File.CreateSymbolicLink(folder["latest"], "run.json");

        Checkpoint.Save(Saved, folder["latest"]);

        Assert.Equal(Saved, Checkpoint.Load(folder["run.json"], Search).ThrowIfFail());
        Assert.Equal(("run.json", Private), (new FileInfo(folder["latest"]).LinkTarget, File.GetUnixFileMode(folder["run.json"])));
    }

    [Fact]
    public void Only_a_missing_file_means_a_fresh_start()
    {
        var path = folder["run.json"];
        Assert.Equal(Search.Start(4), Checkpoint.LoadOrStart(path, Search, seed: 4).ThrowIfFail());

        Checkpoint.Save(Saved, path);
        Assert.Equal(Saved, Checkpoint.LoadOrStart(path, Search, seed: 4).ThrowIfFail());
        Checkpoint.LoadOrStart(path, Search, seed: 5).AssertFails(StorageFault.OtherSearch, "another seed");

        File.WriteAllText(path, "");
        Checkpoint.LoadOrStart(path, Search, seed: 4).AssertFails(StorageFault.CutShort, "run.json");
    }

    [Fact]
    public async Task The_operator_saves_the_first_state_those_that_are_due_and_the_last()
    {
        var (path, clock, start, onDisk) = (folder["run.json"], new ManualClock(), Search.Start(4), new List<long>());
        void Look(State? state) => onDisk.Add(Checkpoint.Load(path, Search).ThrowIfFail().Generation);

        start.Evolve(Problems.Rugged).WithCheckpoints(path, generations: 3).Observe(Look).ToResult(Stop.Generations(5));
        Look(null);
        await start.EvolveAsync(Evaluator.Serial(Problems.Rugged)).Observe(_ => clock.Advance(4)).WithCheckpoints(path, clock.Seconds(7)).Observe(Look)
            .ToResultAsync(Stop.Generations(4));
        Look(null);
        var failing = new Recorder(call => _ = call > 2 * start.Ask().Count ? throw new InvalidOperationException() : 0);
        Assert.Throws<EvaluationException>(() => start.Evolve(failing.Evaluate).WithCheckpoints(path, TimeSpan.FromDays(1)).ToResult());
        Look(null);

        Assert.Equal([1, 1, 1, 4, 4, 5, 1, 1, 3, 3, 4, 2], onDisk);
    }

    [Fact]
    public void A_users_own_strategy_takes_part_under_restarts()
    {
        var strategy = new Walk(new([1, 2], 1)).EndingWhen(Stop.Generations(4)).Ipop();
        var state = strategy.Start(3).Step(Problems.Rugged, 6);

        Assert.Equal(1, state.Restarts);
        Assert.Equal(state.Step(Problems.Rugged, 6).Bits(), strategy.Load(state.Bytes()).ThrowIfFail().Step(Problems.Rugged, 6).Bits());
    }

    private sealed record Walk(Setup Setup) : Strategy
    {
        public override string Name => "Walk";

        public override Setup Setup { get; } = Setup;

        public override Strategy WithSetup(Setup setup) => new Walk(setup);

        public override State Start(RandomKey random) => new WalkState(this, random) { Position = Setup.Mean };
    }

    private sealed record WalkState : State
    {
        public WalkState(Walk strategy, RandomKey random)
            : base(strategy, random)
        {
        }

        public Vec Position { get; init; }

        public override Distribution Distribution => Cma.Isotropic(Position, 1).Start().Distribution;

        protected override Samples Sample() =>
            Samples.From(Enumerable.Range(0, Strategy.Setup.PopulationSize).Select(k => Position + Random.For(Generation).For(k).Normals(Position.Count)));

        protected override State Update(Population population) => this with { Position = population.Ranked()[0].Point };

        protected override Snapshot Save() => Snapshot.Empty.With("position", Position);

        protected override State Restore(Snapshot saved) => this with { Position = saved.GetVec("position", Position.Count) };
    }
}
