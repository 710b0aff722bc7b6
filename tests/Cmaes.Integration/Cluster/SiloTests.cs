using System.Collections.Concurrent;
using System.Net;
using System.Net.NetworkInformation;
using System.Runtime.CompilerServices;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Options;
using Orleans.Configuration;
using Orleans.Metadata;
using static Cmaes.Integration.Cluster.Loopback;

namespace Cmaes.Integration.Cluster;

/// <summary>Two silos in this process, with more slots than it has cores, and a client that reaches them over TCP.</summary>
public sealed class TwoSilos : IAsyncLifetime
{
    public const int Slots = 4;

    private readonly List<IHost> hosts = [];

    /// <summary>What the objective "scripted" does. The tests of a class run one at a time.</summary>
    public Simulation Script { get; set; } = _ => default;

    public Func<Vec, CancellationToken, Task<double>> AsyncScript { get; set; } = (_, _) => Task.FromResult(0.0);

    public IGrainFactory Client => hosts[0].Grains();

    public IServiceProvider Services => hosts[0].Services;

    private int Primary { get; } = FreePort();

    public async Task InitializeAsync()
    {
        var gateway = FreePort();
        hosts.Insert(0, await StartSilo(Primary, Primary, Offer, gateway));
        hosts.Insert(0, await StartSilo(Primary, FreePort(), Offer));
        hosts.Insert(0, await new HostBuilder().UseOrleansClient(client => client.UseLocalhostClustering(gateway)).StartAsync());

        void Offer(ISiloBuilder silo) =>
            silo.AddObjective("bowl", Bowl).AddObjective("scripted", x => Script(x)).AddObjective("async", (x, token) => AsyncScript(x, token))
                .WithEvaluationSlots(Slots);
    }

    public Task<IHost> Join(Action<ISiloBuilder> configure) => StartSilo(Primary, FreePort(), configure);

    public Task DisposeAsync() => Drop(hosts);
}

[Collection(nameof(Cluster))]
public sealed class SiloTests(TwoSilos cluster) : IClassFixture<TwoSilos>
{
    [Fact]
    public async Task Searches_that_share_the_workers_each_get_the_serial_bits()
    {
        var results = await Task.WhenAll(Enumerable.Range(0, 3).Select(_ => Search("bowl", 20)));
        Assert.All(results, result => AssertSerialBits(result, 20));
    }

    [Fact]
    public async Task Any_number_arrives_with_its_bits_and_constraints_travel_too()
    {
        double[] odd = [-0.0, double.Epsilon, double.NegativeInfinity, BitConverter.Int64BitsToDouble(0x7FF8_0000_0000_1234), 0.1];
        cluster.Script = x => new(odd[(int)x[0]], [x[1], -1]);
        var told = await Samples.From(odd.Select((_, k) => Vec.Of(k, 1.0 / 3))).EvaluateAsync(cluster.Client.GetEvaluator("scripted")).WaitAsync(Eventually);

        Assert.Equal(odd.Select(BitConverter.DoubleToInt64Bits), told.Values.Select(BitConverter.DoubleToInt64Bits));
        Assert.Equal(Enumerable.Repeat(Vec.Of(1.0 / 3, -1), odd.Length), told.Constraints);
    }

    [Fact]
    public async Task Further_objectives_and_the_cause_of_a_failure_travel_too()
    {
        Outcome[] outcomes = [new(1) { FurtherObjectives = [2, 1.0 / 3] }, Outcome.Failed("The mesh is too coarse: 网格")];
        cluster.Script = x => outcomes[(int)x[0]];
        var answers = new Outcome[outcomes.Length];
        var work = new Assignment(Samples.From([Vec.Of(0.0), Vec.Of(1.0)]), [0, 1], (k, outcome) => answers[k] = outcome, (_, error) => throw error);
        await cluster.Client.GetEvaluator("scripted").EvaluateAsync(work, CancellationToken.None).WaitAsync(Eventually);

        Assert.Equal(outcomes, answers);
    }

    [Fact]
    public async Task Every_slot_is_busy_at_once_and_none_takes_a_thread_of_the_pool()
    {
        using var all = new Barrier(2 * TwoSilos.Slots);
        cluster.Script = x => new(!Thread.CurrentThread.IsThreadPoolThread && all.SignalAndWait(Eventually) ? Bowl(x) : throw new TimeoutException());
        AssertSerialBits(await Search("scripted", 1), 1);
    }

    [Fact]
    public async Task A_streaming_search_fills_every_slot_and_pays_for_each_trial_once()
    {
        const int Workers = 2 * TwoSilos.Slots, Budget = 200;
        using var all = new Barrier(Workers);
        var calls = 0;
        cluster.Script = x => new(Interlocked.Increment(ref calls) > Workers || all.SignalAndWait(Eventually) ? Bowl(x) : throw new TimeoutException());
        var evaluator = cluster.Client.GetEvaluator("scripted", patience: Eventually);
        var result = await Start.MinimizeStreamingAsync(evaluator, Workers, Stop.Evaluations(Budget)).WaitAsync(Eventually);

        Assert.Equal((Budget, Budget), (result.Evaluations, calls));
        Assert.Equal(Bowl(result.Best.Point), result.Best.Value);
    }

    [Fact]
    public async Task Threads_serve_many_calls()
    {
        var threads = new ConcurrentDictionary<Thread, bool>();
        cluster.Script = x => new(threads.GetOrAdd(Thread.CurrentThread, true) ? Bowl(x) : 0);
        await Search("scripted", 10);
        Assert.InRange(threads.Count, 1, 2 * TwoSilos.Slots);
    }

    [Fact]
    public async Task The_objective_s_exception_arrives_with_its_type_message_and_trace()
    {
        var bad = Start.Ask()[3];
        cluster.Script = x => x.SequenceEqual(bad) ? Diverge() : new(Bowl(x));
        var error = await Assert.ThrowsAsync<EvaluationException>(() => Search("scripted", 5));

        var remote = Assert.IsType<RemoteObjectiveException>(error.InnerException);
        Assert.Equal((bad, Start, "System.ArithmeticException"), (error.Point, error.State, remote.TypeName));
        Assert.Matches(@"ArithmeticException on the worker at 127\.0\.0\.1:\d+: The solver diverged", error.Message);
        Assert.Contains(nameof(Diverge), error.ToString(), StringComparison.Ordinal);
    }

    [Fact]
    public async Task Retries_work_around_the_cluster()
    {
        var tried = new ConcurrentDictionary<Vec, bool>();
        cluster.Script = x => tried.TryAdd(Vec.Of(x), true) ? Diverge() : new(Bowl(x));
        var evaluator = cluster.Client.GetEvaluator("scripted", patience: Eventually).WithRetries(1);
        AssertSerialBits(await Start.MinimizeAsync(evaluator, Stop.Generations(3)).WaitAsync(Eventually), 3);
    }

    [Fact]
    public async Task A_journal_resumes_mid_generation_and_sends_only_the_missing_points()
    {
        var folder = Directory.CreateTempSubdirectory("cmaes-cluster-");
        var (path, sent) = (Path.Combine(folder.FullName, "run.journal"), new ConcurrentDictionary<Vec, bool>());
        var last = Start.Minimize(Bowl, Stop.Generations(2)).State.Ask()[7];
        using (var journal = Journal.Open(path, flushToDisk: false).ThrowIfFail())
        {
            // The last point of the third generation fails once all before it are recorded.
            cluster.Script = x => x.SequenceEqual(last) && SpinWait.SpinUntil(() => journal.Count == 23, Eventually) ? Diverge() : new(Bowl(x));
            await Assert.ThrowsAsync<EvaluationException>(() => Journalled(journal));
        }

        using (var journal = Journal.Open(path, flushToDisk: false).ThrowIfFail())
        {
            cluster.Script = x => new(sent.TryAdd(Vec.Of(x), true) ? Bowl(x) : double.NaN);
            AssertSerialBits(await Journalled(journal), 5);
        }

        folder.Delete(recursive: true);
        Assert.Equal(40 - 23, sent.Count);

        Task<Result> Journalled(Journal journal) =>
            Start.MinimizeAsync(cluster.Client.GetEvaluator("scripted", patience: Eventually).WithJournal(journal), Stop.Generations(5)).WaitAsync(Eventually);
    }

    [Fact]
    public async Task An_unknown_name_is_told_the_known_ones()
    {
        var evaluator = cluster.Client.GetEvaluator("Bowl", patience: TimeSpan.FromSeconds(2));
        var error = await Assert.ThrowsAsync<ClusterException>(() => Start.MinimizeAsync(evaluator).WaitAsync(Eventually));
        Assert.StartsWith("No worker offers the objective 'Bowl'. The workers offer 'async', 'bowl', 'scripted'.", error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Cancelling_ends_the_search_and_reaches_the_objective()
    {
        var (began, told) = (new TaskCompletionSource(), new TaskCompletionSource());
        cluster.AsyncScript = async (_, token) =>
        {
            began.TrySetResult();
            await Task.Delay(Timeout.Infinite, token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            told.TrySetResult();
            return 0;
        };
        using var cancel = new CancellationTokenSource();
        var search = Start.MinimizeAsync(cluster.Client.GetEvaluator("async", patience: TimeSpan.FromHours(1)), cancellationToken: cancel.Token);
        await began.Task.WaitAsync(Eventually);
        await cancel.CancelAsync();

        var result = await search.WaitAsync(Eventually);
        Assert.Equal((StopKind.Cancelled, 0), (result.Reason.Kind, result.Evaluations));
        await told.Task.WaitAsync(Eventually);
    }

    [Fact]
    public async Task A_search_waits_for_a_worker_that_joins_later()
    {
        var search = Start.MinimizeAsync(cluster.Client.GetEvaluator("late", patience: Eventually), Stop.Generations(3));
        using var late = await cluster.Join(silo => silo.AddObjective("late", Bowl));
        AssertSerialBits(await search.WaitAsync(Eventually), 3);
        await late.StopAsync();
    }

    [Fact]
    public async Task A_worker_that_is_given_no_address_listens_on_loopback_only()
    {
        var (port, gateway) = (FreePort(), FreePort());
        var host = new HostBuilder().UseOrleans(silo => silo
            .UseDevelopmentClustering(new IPEndPoint(IPAddress.Loopback, port))
            .Configure<EndpointOptions>(endpoints => (endpoints.SiloPort, endpoints.GatewayPort) = (port, gateway))
            .AddObjective("bowl", Bowl)).Build();
        Assert.Equal(IPAddress.Loopback, host.Services.GetRequiredService<IOptions<EndpointOptions>>().Value.AdvertisedIPAddress);
        await host.StartAsync();
        var listeners =
            IPGlobalProperties.GetIPGlobalProperties().GetActiveTcpListeners().Where(listener => listener.Port == port || listener.Port == gateway).ToArray();
        await Drop(host);

        Assert.Equal([IPAddress.Loopback, IPAddress.Loopback], listeners.Select(listener => listener.Address));
    }

    [Fact]
    public async Task A_point_or_an_outcome_over_the_message_limit_is_refused_by_name()
    {
        using var narrow = await cluster.Join(silo => silo
            .Configure<SiloMessagingOptions>(messaging => messaging.MaxMessageBodySize = 1_000_000)
            .AddObjective("narrow", x => new Outcome(x[^1], Vec.Filled((int)x[0], 0))));
        var evaluator = cluster.Client.GetEvaluator("narrow", patience: Eventually);
        Task<Population> Evaluate(int n, int constraints) =>
            Samples.From([Vec.Generate(n, i => i == 0 ? constraints : i)]).EvaluateAsync(evaluator).WaitAsync(Eventually);

        Assert.Equal(110_996, (await Evaluate(110_997, constraints: 110_996)).Values[0]);
        var point = await Assert.ThrowsAsync<ClusterException>(() => Evaluate(110_998, constraints: 0));
        var outcome = await Assert.ThrowsAsync<EvaluationException>(() => Evaluate(2, constraints: 200_000));
        await narrow.StopAsync();

        Assert.StartsWith(
            "A point has 110998 numbers, but Orleans' message limit allows 110997. Raise MaxMessageBodySize to 1000006", point.Message, StringComparison.Ordinal);
        Assert.Contains("The outcome has 200001 numbers", outcome.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void Calls_to_a_relay_keep_to_one_gateway()
    {
        var properties = cluster.Services.GetRequiredService<GrainPropertiesResolver>().GetGrainProperties(GrainType.Create(Relay.TypeName)).Properties;
        Assert.Equal("StatelessWorkerPlacement", properties[WellKnownGrainTypeProperties.PlacementStrategy]);
        Assert.False(properties.ContainsKey(WellKnownGrainTypeProperties.Unordered));
    }

    [Fact]
    public void Wrong_arguments_are_named()
    {
        static string? Refused(Action<ISiloBuilder> configure) =>
            Assert.ThrowsAny<ArgumentException>(() => new HostBuilder().UseOrleans(configure).Build()).ParamName;
        Assert.Equal("name", Refused(silo => silo.AddObjective("a", Bowl).AddObjective("a", Bowl)));
        Assert.Equal("name", Refused(silo => silo.AddObjective(" ", Bowl)));
        Assert.Equal("slots", Refused(silo => silo.WithEvaluationSlots(0)));
        Assert.Equal("patience", Assert.ThrowsAny<ArgumentException>(() => cluster.Client.GetEvaluator("a", patience: TimeSpan.Zero)).ParamName);
        Assert.Equal("workerWait", Assert.ThrowsAny<ArgumentException>(() => cluster.Client.GetEvaluator("a", workerWait: TimeSpan.Zero)).ParamName);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static Outcome Diverge() => throw new ArithmeticException("The solver diverged.");

    // With this much patience no point is sent twice, however slow the machine.
    private Task<Result> Search(string objective, int generations) =>
        Start.MinimizeAsync(cluster.Client.GetEvaluator(objective, patience: Eventually), Stop.Generations(generations)).WaitAsync(Eventually);
}
