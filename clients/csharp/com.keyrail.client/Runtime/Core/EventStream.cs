using System;
using System.IO;
using System.Net.Http;
using System.Threading;
using System.Threading.Tasks;

namespace Keyrail
{
    /// <summary>Reads Server-Sent Events, and resumes from the last one whenever the connection is lost.</summary>
    sealed class EventStream
    {
        internal static readonly TimeSpan RetryPause = TimeSpan.FromSeconds(1);

        /// <summary>Three of the server's heartbeats.</summary>
        static readonly TimeSpan LongestSilence = TimeSpan.FromSeconds(45);

        readonly KeyrailClient client;
        readonly string path;
        readonly Action<Change> onChange;
        string lastEventId;

        public EventStream(KeyrailClient client, string prefix, Action<Change> onChange)
        {
            this.client = client;
            this.onChange = onChange;
            path = "v1/events?prefix=" + Uri.EscapeDataString(prefix ?? "");
        }

        public async Task RunAsync(Action<KeyrailException> onLost, CancellationToken cancel)
        {
            while (true)
            {
                try
                {
                    await ListenAsync(cancel).ConfigureAwait(false);
                }
                catch (KeyrailException error) when (error.IsTransient)
                {
                    onLost?.Invoke(error);
                }
                await Task.Delay(RetryPause, cancel).ConfigureAwait(false);
            }
        }

        async Task ListenAsync(CancellationToken cancel)
        {
            using (var request = new HttpRequestMessage(HttpMethod.Get, path))
            using (var silence = CancellationTokenSource.CreateLinkedTokenSource(cancel))
            {
                if (lastEventId != null) request.Headers.Add("Last-Event-ID", lastEventId);
                silence.CancelAfter(client.Timeout);
                try
                {
                    using (HttpResponseMessage reply = await client.OpenAsync(request, silence.Token).ConfigureAwait(false))
                    // ReadLineAsync cannot be cancelled, so closing the reply is what ends it.
                    using (silence.Token.Register(reply.Dispose))
                    {
                        await ReadEventsAsync(reply, silence).ConfigureAwait(false);
                    }
                }
                catch (Exception error) when (KeyrailClient.IsNetworkError(error) || silence.IsCancellationRequested)
                {
                    cancel.ThrowIfCancellationRequested();
                    throw KeyrailException.Unreachable(client.Server, error);
                }
            }
        }

        async Task ReadEventsAsync(HttpResponseMessage reply, CancellationTokenSource silence)
        {
            if (reply.Content.Headers.ContentType?.MediaType != "text/event-stream")
            {
                await KeyrailClient.ReadAsync(reply).ConfigureAwait(false);
                throw KeyrailException.Foreign((int)reply.StatusCode);
            }
            using (var reader = new StreamReader(await reply.Content.ReadAsStreamAsync().ConfigureAwait(false)))
            {
                string line, id = null, data = null;
                while ((line = await reader.ReadLineAsync().ConfigureAwait(false)) != null)
                {
                    silence.CancelAfter(LongestSilence);
                    id = Field(line, "id:") ?? id;
                    data = Field(line, "data:") ?? data;
                    if (line.Length > 0) continue;
                    Dispatch(id, data);
                    id = data = null;
                }
            }
        }

        void Dispatch(string id, string data)
        {
            Change change = data == null ? null : new Change(KeyrailClient.Parse(data));
            if (change?.Kind == Change.Reload.Kind) client.ForgetSequence();
            client.Reached(id);
            if (lastEventId == null) onChange(Change.Reload);
            lastEventId = id ?? lastEventId;
            if (change != null) onChange(change);
        }

        static string Field(string line, string label) =>
            line.StartsWith(label, StringComparison.Ordinal) ? line.Substring(label.Length).Trim() : null;
    }
}
