using System;
using UnityEngine;

namespace Keyrail
{
    /// <summary>Drives this object's camera from a Keyrail camera, and applies each change to it.</summary>
    [RequireComponent(typeof(Camera))]
    public sealed class KeyrailCamera : MonoBehaviour
    {
        [Tooltip("Leave empty to play only the saved segments.")]
        public string url = KeyrailClient.DefaultUrl;

        public string cameraId = "shot1";

        [Tooltip("Saved in the scene. If empty, the environment's KEYRAIL_TOKEN is used.")]
        public string token = "";

        [Tooltip("A saved reply of GET /v1/cameras/ID/segments?space=unity. It plays until the server's camera has loaded.")]
        public TextAsset savedSegments = null;

        [Tooltip("How far playback may stray from the server: metres for position, degrees for angles.")]
        public double tolerance = KeyrailClient.DefaultTolerance;

        public bool playing = true;
        public float speed = 1;

        Camera lens;
        KeyrailClient client;
        LiveCamera live;
        string latestWarning;

        /// <summary>In the document's seconds. The first load moves it to the start, unless it has been set.</summary>
        public double PlayTime { get; set; } = double.NaN;

        /// <summary>What is being played, or null.</summary>
        public CameraPlayer Player { get; private set; }

        void OnEnable()
        {
            lens = GetComponent<Camera>();
            if (savedSegments != null) Player = CameraPlayer.FromJson(savedSegments.text);
            if (string.IsNullOrEmpty(url)) return;
            client = new KeyrailClient(url, token);
            live = new LiveCamera(client, cameraId, "unity", tolerance);
        }

        void OnDisable()
        {
            live?.Dispose();
            client?.Dispose();
            live = null;
            client = null;
        }

        void LateUpdate()
        {
            Warn(live?.Error);
            Player = live?.Player ?? Player;
            if (Player == null) return;
            PlayTime = double.IsNaN(PlayTime) ? Player.Start : PlayTime + (playing ? Time.deltaTime * speed : 0);

            CameraPose pose = Player.At(PlayTime);
            Rotation q = pose.Rotation;
            transform.localPosition = new Vector3((float)pose.X, (float)pose.Y, (float)pose.Z);
            transform.localRotation = new Quaternion((float)q.X, (float)q.Y, (float)q.Z, (float)q.W);
            // With any other gate fit, a physical camera changes the vertical field of view to suit the screen.
            if (lens.usePhysicalProperties) lens.gateFit = Camera.GateFitMode.Vertical;
            lens.fieldOfView = (float)pose.Fov;
            lens.nearClipPlane = (float)Player.Near;
            lens.farClipPlane = (float)Player.Far;
        }

        /// <summary>Logs a failure once, however long it lasts.</summary>
        void Warn(Exception error)
        {
            if (error != null && error.Message != latestWarning) Debug.LogWarning("Keyrail: " + error.Message, this);
            latestWarning = error?.Message;
        }
    }
}
