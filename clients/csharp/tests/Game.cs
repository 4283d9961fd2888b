// Does the job that test_csharp.py gives it, reports what happens, and then runs a camera until it is ended.

using System;
using System.Globalization;
using System.IO;
using System.Linq;
using System.Net.Http;
using System.Reflection;
using System.Threading;
using System.Threading.Tasks;
using Keyrail;
using Newtonsoft.Json;
using Newtonsoft.Json.Linq;

public static class Game
{
    public static void Report(string name, object value) =>
        Console.WriteLine("REPORT " + JsonConvert.SerializeObject(new[] { name, value }));

    static void Main(string[] arguments)
    {
        // A decimal comma must not reach a URL.
        CultureInfo.DefaultThreadCurrentCulture = CultureInfo.CurrentCulture = new CultureInfo("de-DE");
        JObject job = JObject.Parse(File.ReadAllText(arguments[0]));
        string url = (string)job["url"];
        var client = new KeyrailClient(url);
        Play(client, job).Wait();
        ShowLenses(job["lenses"]);
        Write(new KeyrailClient(url, "writer")).Wait();
        ReadBehind((string)job["lagging"]).Wait();
        Fail(url, (string)job["silent"]).Wait();
        // More watches than Mono's default of two connections, which would leave none to fetch with.
        foreach (string name in new[] { "watch", "second watch", "third watch" })
        {
            client.WatchAsync("edited", change => Report(name, change), CancellationToken.None);
        }
        Run(new KeyrailCamera { url = url, cameraId = "edited" });
    }

    static async Task Play(KeyrailClient client, JObject job)
    {
        double[] times = job["times"].Values<double>().ToArray();
        foreach (JToken item in job["cases"])
        {
            if ((string)item["collection"] == "tracks")
            {
                ChannelPlayer track = await client.GetTrackAsync((string)item["id"]);
                var components = Enumerable.Range(0, track.Components);
                Report("played", new { value = times.Select(time => components.Select(c => track.At(time, c))) });
                continue;
            }
            CameraPose[] poses = times.Select((await client.GetCameraAsync((string)item["id"])).At).ToArray();
            Report("played", new
            {
                position = poses.Select(pose => new[] { pose.X, pose.Y, pose.Z }),
                rotation = poses.Select(pose => pose.Rotation).Select(q => new[] { q.X, q.Y, q.Z, q.W }),
                fov = poses.Select(pose => new[] { pose.Fov }),
            });
        }
    }

    /// <summary>One component plays each saved reply in turn, so each must undo what the one before set.</summary>
    static void ShowLenses(JToken replies)
    {
        var camera = new KeyrailCamera { url = "" };
        foreach (JToken segments in replies)
        {
            camera.savedSegments = new UnityEngine.TextAsset { text = segments.ToString() };
            Send(camera, "OnEnable");
            Send(camera, "LateUpdate");
            Report("lens", new { lens = camera.GetComponent<UnityEngine.Camera>(), camera.transform.localPosition });
        }
    }

    static async Task Write(KeyrailClient writer)
    {
        JObject track = JObject.Parse("{'keys': [{'value': 0.1}]}");
        track["name"] = "2020-01-02T03:04:05+02:00";
        Report("stored", await writer.SendAsync(HttpMethod.Put, "/v1/tracks/written", track));
        Report("deleted", await writer.SendAsync(HttpMethod.Delete, "/v1/tracks/written"));
        track["interpolation"] = "linaer";
        await ReportFailure("bad document", writer.SendAsync(HttpMethod.Put, "/v1/tracks/written", track));
    }

    static async Task ReadBehind(string url)
    {
        const string path = "/v1/tracks/behind";
        KeyrailClient writer = new KeyrailClient(url, "writer"), reader = new KeyrailClient(url);
        Func<KeyrailClient, Task<JToken>> read = async client => (await client.SendAsync(HttpMethod.Get, path))["revision"];
        for (int i = 0; i < 2; i++) await writer.SendAsync(HttpMethod.Put, path, JObject.Parse("{'keys': [{'value': 1}]}"));
        JToken stranger = await read(reader);
        var cancel = new CancellationTokenSource();
        await Task.WhenAny(reader.WatchAsync("behind", _ => cancel.CancelAfter(50), cancel.Token));
        Report("behind", new { writer = await read(writer), stranger, watcher = await read(reader) });
    }

    static async Task Fail(string url, string silentUrl)
    {
        var reader = new KeyrailClient(url);
        await ReportFailure("bad query", reader.GetCameraAsync("edited", "unitty"));
        await ReportFailure("bad token", new KeyrailClient(url, "wrong").WatchAsync("", _ => { }, CancellationToken.None));
        var impatient = new KeyrailClient(silentUrl) { Timeout = TimeSpan.FromSeconds(0.1) };
        await ReportFailure("timeout", impatient.GetTrackAsync("door"));

        var cancel = new CancellationTokenSource();
        Task watch = reader.WatchAsync("quiet", _ => cancel.CancelAfter(50), cancel.Token);
        await Task.WhenAny(watch, Task.Delay(TimeSpan.FromSeconds(10)));
        Report("cancelled", watch.IsCanceled);
    }

    static async Task ReportFailure(string name, Task task)
    {
        try
        {
            await task;
            Report(name, null);
        }
        catch (KeyrailException error)
        {
            Report(name, new { error.Status, error.Code, error.Pointer, error.Parameter, error.Message });
        }
    }

    static void Run(KeyrailCamera camera)
    {
        camera.GetComponent<UnityEngine.Camera>().usePhysicalProperties = true;
        Send(camera, "OnEnable");
        for (long shown = 0; ; Thread.Sleep(10))
        {
            Send(camera, "LateUpdate");
            if (camera.Player == null || camera.Player.Revision == shown) continue;
            shown = camera.Player.Revision;
            Report("shown", new
            {
                revision = shown,
                time = camera.PlayTime,
                position = camera.transform.localPosition.numbers,
                rotation = camera.transform.localRotation.numbers,
                fov = camera.GetComponent<UnityEngine.Camera>().fieldOfView,
                gateFit = camera.GetComponent<UnityEngine.Camera>().gateFit.ToString(),
            });
        }
    }

    static void Send(KeyrailCamera camera, string message) =>
        typeof(KeyrailCamera).GetMethod(message, BindingFlags.Instance | BindingFlags.NonPublic).Invoke(camera, null);
}
