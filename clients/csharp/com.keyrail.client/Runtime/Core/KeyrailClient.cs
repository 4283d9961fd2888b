using System;
using System.Collections.Generic;
using System.Globalization;
using System.IO;
using System.Linq;
using System.Net;
using System.Net.Http;
using System.Net.Http.Headers;
using System.Text;
using System.Threading;
using System.Threading.Tasks;
using Newtonsoft.Json;
using Newtonsoft.Json.Linq;

namespace Keyrail
{
    /// <summary>One Keyrail server. Threads may share it. A failed request throws KeyrailException.</summary>
    public sealed class KeyrailClient : IDisposable
    {
        public const string DefaultUrl = "http://127.0.0.1:7420";
        public const double DefaultTolerance = 1e-4;

        /// <summary>Mono allows two connections per server by default, and each watch keeps one open.</summary>
        const int MostConnections = 256;

        const string SequenceHeader = "Keyrail-Sequence";

        readonly HttpClient http;
        readonly object sequenceLock = new object();
        long sequence;

        /// <summary>How long a request may take.</summary>
        public TimeSpan Timeout { get; set; } = TimeSpan.FromSeconds(30);

        internal Uri Server => http.BaseAddress;

        /// <param name="token">If empty, the environment's KEYRAIL_TOKEN.</param>
        public KeyrailClient(string url = DefaultUrl, string token = null)
        {
            Uri server;
            if (!Uri.TryCreate(url?.Trim().TrimEnd('/') + "/", UriKind.Absolute, out server) ||
                (server.Scheme != Uri.UriSchemeHttp && server.Scheme != Uri.UriSchemeHttps))
            {
                throw new ArgumentException($"The server's URL must look like {DefaultUrl}.", nameof(url));
            }
            ServicePointManager.FindServicePoint(server).ConnectionLimit = MostConnections;
            http = new HttpClient { BaseAddress = server, Timeout = System.Threading.Timeout.InfiniteTimeSpan };
            if (string.IsNullOrWhiteSpace(token)) token = Environment.GetEnvironmentVariable("KEYRAIL_TOKEN");
            if (!string.IsNullOrWhiteSpace(token))
            {
                http.DefaultRequestHeaders.Authorization = new AuthenticationHeaderValue("Bearer", token.Trim());
            }
        }

        public void Dispose() => http.Dispose();

        /// <summary>A camera to play locally, converted to <paramref name="space"/>.</summary>
        public async Task<CameraPlayer> GetCameraAsync(
            string id, string space = "unity", double tolerance = DefaultTolerance,
            CancellationToken cancel = default(CancellationToken))
        {
            string path = $"{SegmentsPath("cameras", id, tolerance)}&space={Uri.EscapeDataString(space)}";
            return new CameraPlayer(await SendAsync(HttpMethod.Get, path, null, cancel).ConfigureAwait(false));
        }

        /// <summary>A track to play locally.</summary>
        public async Task<ChannelPlayer> GetTrackAsync(
            string id, double tolerance = DefaultTolerance, CancellationToken cancel = default(CancellationToken))
        {
            string path = SegmentsPath("tracks", id, tolerance);
            return new ChannelPlayer(await SendAsync(HttpMethod.Get, path, null, cancel).ConfigureAwait(false));
        }

        /// <summary>Any route that answers in JSON, such as "/v1/tracks/door". Null if it has no body.</summary>
        public async Task<JObject> SendAsync(
            HttpMethod method, string path, JToken body = null, CancellationToken cancel = default(CancellationToken))
        {
            using (var request = new HttpRequestMessage(method, path.TrimStart('/')))
            using (var deadline = CancellationTokenSource.CreateLinkedTokenSource(cancel))
            {
                if (body != null)
                {
                    request.Content = new StringContent(body.ToString(Formatting.None), Encoding.UTF8, "application/json");
                }
                lock (sequenceLock)
                {
                    if (sequence > 0) request.Headers.Add(SequenceHeader, sequence.ToString(CultureInfo.InvariantCulture));
                }
                deadline.CancelAfter(Timeout);
                try
                {
                    using (HttpResponseMessage reply = await http.SendAsync(request, deadline.Token).ConfigureAwait(false))
                    {
                        IEnumerable<string> places;
                        if (reply.Headers.TryGetValues(SequenceHeader, out places)) Reached(places.First());
                        return await ReadAsync(reply).ConfigureAwait(false);
                    }
                }
                catch (KeyrailException error) when (error.Code == "sequence_ahead")
                {
                    ForgetSequence();
                    throw;
                }
                catch (Exception error) when (IsNetworkError(error))
                {
                    cancel.ThrowIfCancellationRequested();
                    throw KeyrailException.Unreachable(Server, error);
                }
            }
        }

        /// <summary>
        /// Reports each change to ids with that prefix, on a pool thread, until cancelled or refused. It
        /// reconnects after a lost connection or a restart, and misses nothing. The first change is always a
        /// reload, sent once it has subscribed: fetch your documents then.
        /// </summary>
        /// <param name="onLost">Called each time that the server cannot be reached, before another try.</param>
        public Task WatchAsync(
            string prefix, Action<Change> onChange, CancellationToken cancel, Action<KeyrailException> onLost = null) =>
            Task.Run(() => new EventStream(this, prefix, onChange).RunAsync(onLost, cancel), cancel);

        /// <summary>Records a write's sequence number or an event's id. A replica waits for it before it answers.</summary>
        internal void Reached(string place)
        {
            long number;
            if (!long.TryParse(place, NumberStyles.None, CultureInfo.InvariantCulture, out number)) return;
            lock (sequenceLock) sequence = Math.Max(sequence, number);
        }

        /// <summary>For when the server may have another store, whose sequence numbers are lower.</summary>
        internal void ForgetSequence()
        {
            lock (sequenceLock) sequence = 0;
        }

        internal Task<HttpResponseMessage> OpenAsync(HttpRequestMessage request, CancellationToken cancel) =>
            http.SendAsync(request, HttpCompletionOption.ResponseHeadersRead, cancel);

        internal static bool IsNetworkError(Exception error) =>
            error is HttpRequestException || error is WebException || error is IOException ||
            error is OperationCanceledException || error is System.Net.Sockets.SocketException;

        internal static async Task<JObject> ReadAsync(HttpResponseMessage reply)
        {
            if (reply.StatusCode == HttpStatusCode.NoContent) return null;
            string body = await reply.Content.ReadAsStringAsync().ConfigureAwait(false);
            if (!reply.IsSuccessStatusCode) throw KeyrailException.FromReply((int)reply.StatusCode, body);
            if (reply.Content.Headers.ContentType?.MediaType != "application/json")
            {
                throw KeyrailException.Foreign((int)reply.StatusCode);
            }
            return Parse(body);
        }

        /// <summary>Unlike JObject.Parse, leaves a name that looks like a date as the text that it is.</summary>
        internal static JObject Parse(string json) =>
            JObject.Load(new JsonTextReader(new StringReader(json)) { DateParseHandling = DateParseHandling.None });

        static string SegmentsPath(string collection, string id, double tolerance) =>
            FormattableString.Invariant($"v1/{collection}/{Uri.EscapeDataString(id)}/segments?tolerance={tolerance:R}");
    }
}
