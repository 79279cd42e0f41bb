using System.Net;
using System.Net.Sockets;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using System.Text.Json;
using FcsPlanning.Clustering;
using Wasserstein;
using Wind;

namespace FcsPlanning.Tests;

/// <summary>Real workers on loopback. They run alone, since a starved worker looks like a frozen one.</summary>
[Collection(nameof(Alone))]
public sealed class ClusterTests : IDisposable
{
    private readonly Scratch scratch = new();
    private readonly List<Child> children = [];

    public void Dispose()
    {
        children.ForEach(child => child.Dispose());
        scratch.Dispose();
    }

    [Fact]
    public async Task An_evaluation_outlives_a_killed_first_worker_a_frozen_one_and_a_newcomer()
    {
        var first = await StartWorker();
        var second = await StartWorker("--join", first.Address);
        using var cluster = await FcsCluster.ConnectAsync(second.Address, cancellationToken: Token);
        var (planning, plan) = (LoadCase("corridor"), Expected.Of("corridor", "II").Plan);
        var builder = FcsPlanner.For(
            planning with
            {
                Days =
                [
                    .. Enumerable
                        .Range(0, 40)
                        .Select(k => planning.Days[k % 2] with { Name = Invariant($"{k}"), DaysPerYear = 1 + k / 3.0 }),
                ],
            }
        );
        var (third, priced) = (await StartWorker("--join", second.Address), 0);
        await Child.Until(() => cluster.Workers.Count == 3);

        var result = await builder
            .UseCluster(cluster)
            .EvaluateWithProgressAsync(plan, new Relay<StudyProgress>(Sabotage), Token);

        AssertClose((await builder.EvaluateAsync(plan, Token)).TotalCost, result.TotalCost, 1e-9);
        Assert.Equal(3 * 40, priced);
        Assert.Equal([third.Address], cluster.Workers);

        void Sabotage(StudyProgress now)
        {
            (
                ++priced switch
                {
                    20 => first.Process.Signal("KILL"),
                    50 => second.Process.Signal("STOP"),
                    _ => Task.CompletedTask,
                }
            ).Wait(Token);
        }
    }

    [Fact]
    public async Task Workers_price_and_solve_cases_with_lost_trips_and_connections()
    {
        var worker = await StartWorker();
        using var cluster = await FcsCluster.ConnectAsync(worker.Address, cancellationToken: Token);
        foreach (var row in new[] { Expected.Of("partial"), Expected.Of("connections") })
        {
            var (here, there) = (
                await row.Builder.EvaluateAsync(row.Plan, Token),
                await row.Builder.UseCluster(cluster).EvaluateAsync(row.Plan, Token)
            );
            var sweep = await row.Builder.UseCluster(cluster).SweepAsync([1], [1], cancellationToken: Token);

            Assert.Equal(here.Costs.Parts(), there.Costs.Parts(), (one, other) =>
                one.Name == other.Name && Math.Abs(one.Cost - other.Cost) < 0.01
            );
            sweep.Points[0].D3r!.AssertOptimum(row.TotalCost);
        }
    }

    [Fact]
    public async Task Alternatives_a_frontier_and_a_business_case_are_the_same_on_a_worker()
    {
        var worker = await StartWorker();
        var row = Expected.Of("partial");
        ResultFile.Save(await row.Builder.EvaluateAsync(row.Plan, Token), scratch["plan.json"]);
        string[] inputs = [CasePath("partial"), scratch["plan.json"]];
        string[][] commands =
        [
            ["business", .. inputs, "--price", "0.4"],
            ["frontier", inputs[0], "--budgets", "1e6,2e6"],
        ];

        foreach (var command in commands)
        {
            var here = await ToolRun.Successful([.. command, "--threads", "1"]);
            Assert.Equal(here.Output, (await ToolRun.Successful([.. command, "--cluster", worker.Address])).Output);
        }

        await ToolRun.Successful([
            "alternatives",
            .. inputs,
            "--out",
            scratch["there.json"],
            "--cluster",
            worker.Address,
        ]);
        Assert.Equal(
            (await row.Builder.FindAlternativesAsync(row.Plan, cancellationToken: Token)).Sites.Select(site =>
                site.Opened
            ),
            StudyFile.LoadAlternatives(scratch["there.json"]).Sites.Select(site => site.Opened)
        );
    }

    [Fact]
    [Trait("Length", "Long")]
    public async Task A_worker_that_was_voted_dead_during_a_pause_joins_again_and_assesses_a_plan()
    {
        var first = await StartWorker();
        var paused = await StartWorker("--join", first.Address);
        using var link = await WorkerLink.OpenPatientlyAsync(first.Address, certificate: null, Token);
        await Child.Until(IsMember);
        await paused.Process.Signal("STOP");
        await Child.Until(() => !IsMember());

        await paused.Process.Signal("CONT");
        await paused.Process.Says("joins again");
        await Child.Until(IsMember);

        var row = Expected.Of("narrow-set");
        ResultFile.Save(await row.Builder.EvaluateAsync(row.Plan, Token), scratch["plan.json"]);
        string[] inputs = [CasePath("narrow-set"), scratch["plan.json"]];
        var here = await ToolRun.Successful(["assess", .. inputs, "--threads", "1"]);
        var there = await ToolRun.Successful(["assess", .. inputs, "--cluster", paused.Address]);
        await ToolRun.Successful(["report", .. inputs, "--out", scratch["plan.html"], "--cluster", paused.Address]);
        Assert.Equal(here.Output, there.Output);
        Assert.Contains("What to build", await File.ReadAllTextAsync(scratch["plan.html"], Token));

        bool IsMember()
        {
            link.GreetAsync().Wait(Token);
            return link.Greeting.Members.Contains(paused.Address);
        }
    }

    [Fact]
    public async Task A_certificate_for_servers_alone_is_refused_with_the_reason()
    {
        using var key = RSA.Create(2048);
        var request = new CertificateRequest("CN=test", key, HashAlgorithmName.SHA256, RSASignaturePadding.Pkcs1);
        request.CertificateExtensions.Add(
            new X509EnhancedKeyUsageExtension([new Oid("1.3.6.1.5.5.7.3.1")], critical: false)
        );
        using var certificate = request.CreateSelfSigned(DateTimeOffset.Now.AddDays(-1), DateTimeOffset.Now.AddDays(1));

        var error = await Assert.ThrowsAsync<InputException>(() =>
            FcsWorker.StartAsync(new WorkerOptions { Listen = FreeAddress(), Certificate = certificate }, Token)
        );

        Assert.Contains("server and client authentication", error.Message);
    }

    [Fact]
    public async Task Under_Redis_a_sweep_outlives_a_worker_killed_in_mid_solve_and_takes_in_a_new_one()
    {
        var port = FreeAddress().Split(':')[1];
        children.Add(
            new Child(
                Child.Need("redis-server"),
                "--bind",
                "127.0.0.1",
                "--port",
                port,
                "--save",
                "",
                "--dir",
                scratch.Folder
            )
        );
        await children[0].Says("Ready to accept");
        string[] options = ["--redis", $"127.0.0.1:{port}", "--verbose"],
            sweep =

            [
                "sweep",
                CasePath("sioux-falls-small"),
                "--traffic",
                "0.8,1",
                "--incentive",
                "1,1.5",
                "--gap",
                "2e-3",
                "--threads",
                "1",
            ];
        var (doomed, steady) = (await StartWorker(options), await StartWorker(options));

        var run = ToolRun.Successful([.. sweep, "--cluster", doomed.Address, "--out", scratch["spread.json"]]);
        await doomed.Process.Says("Solving d");
        await steady.Process.Says("Solving d");
        doomed.Process.Kill();
        var newcomer = await StartWorker(options);

        Assert.Contains($"The worker at {doomed.Address} does not answer", (await run).Messages);
        await ToolRun.Successful([.. sweep, "--out", scratch["here.json"]]);
        var (here, spread) = (
            StudyFile.LoadSweep(scratch["here.json"]).Points,
            StudyFile.LoadSweep(scratch["spread.json"]).Points
        );
        Assert.Equal(here.Select(Solves), spread.Select(Solves));

        // Which worker prices a day decides the last digits.
        Assert.All(here.Zip(spread), pair =>
            AssertClose(pair.First.DrCostUnderD3r!.Value, pair.Second.DrCostUnderD3r!.Value, 1e-9)
        );
        using var cluster = await FcsCluster.ConnectAsync(newcomer.Address, cancellationToken: Token);
        await Child.Until(() =>
            cluster.Workers.Order().SequenceEqual(new[] { steady.Address, newcomer.Address }.Order())
        );
    }

    [Fact]
    public async Task With_no_worker_left_the_tool_names_the_address_and_keeps_the_best_plan()
    {
        var worker = await StartWorker();
        children.Add(
            Child.Tool(
                "solve",
                CasePath("sioux-falls-small"),
                "--gap",
                "0",
                "--threads",
                "1",
                "--cluster",
                worker.Address,
                "--out",
                scratch["result.json"]
            )
        );
        await children[^1].Says("%");

        worker.Process.Kill();

        Assert.Equal(1, await children[^1].Exit());
        Assert.Contains($"No worker is left in the cluster at {worker.Address}", children[^1].Text);
        Assert.Equal(PlanStatus.Cancelled, ResultFile.Load(scratch["result.json"]).Status);
    }

    [Fact]
    public async Task Only_a_client_with_the_clusters_certificate_is_let_in()
    {
        using X509Certificate2 ours = NewCertificate(),
            theirs = NewCertificate();
        var (address, other, nobody, row) = (FreeAddress(), FreeAddress(), FreeAddress(), Expected.Of("narrow-set"));
        await using var worker = await FcsWorker.StartAsync(
            new WorkerOptions { Listen = address, Certificate = ours },
            Token
        );
        await using var joined = await FcsWorker.StartAsync(
            new WorkerOptions
            {
                Listen = other,
                Join = address,
                Certificate = ours,
            },
            Token
        );

        var refusals = await Task.WhenAll(
            new[] { (address, null), (address, theirs), (nobody, (X509Certificate2?)ours) }.Select(attempt =>
                Assert.ThrowsAsync<ClusterException>(() =>
                    FcsCluster.ConnectAsync(attempt.Item1, attempt.Item2, cancellationToken: Token)
                )
            )
        );

        Assert.All(refusals.Zip([address, address, nobody]), refusal =>
            Assert.Contains(refusal.Second, refusal.First.Message)
        );
        Assert.False(await AnswersATrustingStranger(address, theirs));
        Assert.True(await AnswersATrustingStranger(address, ours));
        using var cluster = await FcsCluster.ConnectAsync(other, ours, cancellationToken: Token);
        (await row.Builder.UseCluster(cluster).Solve()).AssertOptimum(row.TotalCost);
    }

    [Fact]
    public async Task A_worker_creates_only_what_its_host_registered_and_notices_lost_settings()
    {
        var address = FreeAddress();
        var catalog = WorkerCatalog
            .BuiltIn.With<OnSiteWind>()
            .With<DemandCharge>()
            .With<WassersteinBall>()
            .With<Secretive>();
        await using var worker = await FcsWorker.StartAsync(
            new WorkerOptions { Listen = address, Catalog = catalog },
            Token
        );
        using var cluster = await FcsCluster.ConnectAsync(address, cancellationToken: Token);
        var builder = FcsPlanner
            .For(Breeze.AddedTo(RandomCase.Of(10)))
            .Add(new OnSiteWind(1500, 20, 800))
            .Add(new DemandCharge(0.4))
            .UseAmbiguity(new WassersteinBall(0.05));
        var here = await builder.WithGap(0).Solve();

        (await builder.UseCluster(cluster).Solve()).AssertOptimum(here.TotalCost);
        Assert.Contains("Add it to the worker's catalog", await RefusalOf(new ChargingFee(1)));
        Assert.Contains("builds another model", await RefusalOf(new Secretive { Fee = 7 }));

        async Task<string> RefusalOf(IModelComponent component) =>
            (
                await Assert.ThrowsAsync<InputException>(() =>
                    builder.Add(component).UseCluster(cluster).EvaluateAsync(here.Plan, Token)
                )
            ).Message;
    }

    private static string Solves(SweepPoint point) =>
        JsonSerializer.Serialize(
            new
            {
                point.Traffic,
                point.Incentive,
                point.D3r,
                point.Dr,
            }
        );

    private static string FreeAddress()
    {
        using var socket = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
        socket.Bind(new IPEndPoint(IPAddress.Loopback, 0));
        return socket.LocalEndPoint!.ToString()!;
    }

    private static X509Certificate2 NewCertificate()
    {
        using var key = RSA.Create(2048);
        using var made = new CertificateRequest(
            "CN=test",
            key,
            HashAlgorithmName.SHA256,
            RSASignaturePadding.Pkcs1
        ).CreateSelfSigned(DateTimeOffset.Now.AddDays(-1), DateTimeOffset.Now.AddDays(1));
        return X509CertificateLoader.LoadPkcs12(made.Export(X509ContentType.Pkcs12), null);
    }

    /// <summary>Our own client would refuse the worker first. This one accepts it, so only the worker can say no.</summary>
    private static async Task<bool> AnswersATrustingStranger(string address, X509Certificate2 shown)
    {
        using var link = await WorkerLink.TryOpenAsync(
            IPEndPoint.Parse(address),
            tls =>
            {
                Transport.TlsOf(shown)!(tls);
                tls.AllowAnyRemoteCertificate();
            },
            Token
        );
        return link is not null;
    }

    private async Task<(string Address, Child Process)> StartWorker(params string[] options)
    {
        var address = FreeAddress();
        var worker = Child.Tool(["worker", "--listen", address, "--threads", "1", .. options]);
        children.Add(worker);
        await worker.Says("The worker is listening");
        return (address, worker);
    }

    private sealed class Secretive : IOperatingComponent
    {
        internal double Fee { get; init; }

        public void AddTo(OperatingDay day) => day.AddCost(Fee * day.Steps[0].BoughtKw);
    }
}
