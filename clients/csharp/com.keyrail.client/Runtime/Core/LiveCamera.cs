using System;
using System.Threading;
using System.Threading.Tasks;

namespace Keyrail
{
    /// <summary>
    /// Keeps a camera fresh in the background until it is disposed. A game reads its two properties each
    /// frame, from any thread, and needs no callback.
    /// </summary>
    public sealed class LiveCamera : IDisposable
    {
        readonly CancellationTokenSource stop = new CancellationTokenSource();
        readonly SemaphoreSlim stale = new SemaphoreSlim(0);
        volatile CameraPlayer player;
        volatile Exception error;

        /// <summary>The latest camera that loaded, or null before the first. A failure leaves it as it is.</summary>
        public CameraPlayer Player => player;

        /// <summary>Why Player may be stale, or null.</summary>
        public Exception Error => error;

        public LiveCamera(
            KeyrailClient client, string id, string space = "unity", double tolerance = KeyrailClient.DefaultTolerance)
        {
            if (string.IsNullOrEmpty(id)) throw new ArgumentException("Give the id of a camera.", nameof(id));
            Action<Change> onChange = change =>
            {
                if (change.Affects("cameras", id)) stale.Release();
            };
            // A lost stream starts a fetch too. That sets Error, and clears it when the server is back.
            KeepFailureOf(client.WatchAsync(id, onChange, stop.Token, lost => stale.Release()));
            KeepFailureOf(Task.Run(() => RefreshAsync(() => client.GetCameraAsync(id, space, tolerance, stop.Token))));
        }

        public void Dispose() => stop.Cancel();

        async Task RefreshAsync(Func<Task<CameraPlayer>> fetch)
        {
            while (true)
            {
                await stale.WaitAsync(stop.Token).ConfigureAwait(false);
                // One fetch covers a whole burst of changes.
                while (stale.Wait(0)) { }
                try
                {
                    player = await fetch().ConfigureAwait(false);
                    error = null;
                }
                catch (KeyrailException failure)
                {
                    error = failure;
                    if (!failure.IsTransient) continue;
                    await Task.Delay(EventStream.RetryPause, stop.Token).ConfigureAwait(false);
                    stale.Release();
                }
            }
        }

        void KeepFailureOf(Task task) =>
            task.ContinueWith(failed => error = failed.Exception.InnerException, TaskContinuationOptions.OnlyOnFaulted);
    }
}
