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
        bool wasOrthographic, wasShifted;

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
            Place(pose);
            ApplyProjection(pose);
            if (lens.usePhysicalProperties) ApplyPhysicalProperties(pose);
            // A physical camera turns this into a focal length, so it comes after the sensor's size.
            lens.fieldOfView = (float)pose.Fov;
            lens.nearClipPlane = (float)Player.Near;
            lens.farClipPlane = (float)Player.Far;
        }

        void Place(CameraPose pose)
        {
            Rotation q = pose.Rotation;
            // Unity's orthographic camera has no lens shift. Sliding it sideways gives the same picture.
            var slide = new Rotation(pose.ShiftX * Player.Aspect, pose.ShiftY, 0, 0) * pose.OrthoHeight;
            Rotation offset = q * slide * new Rotation(-q.X, -q.Y, -q.Z, q.W);
            transform.localPosition =
                new Vector3((float)(pose.X + offset.X), (float)(pose.Y + offset.Y), (float)(pose.Z + offset.Z));
            transform.localRotation = new Quaternion((float)q.X, (float)q.Y, (float)q.Z, (float)q.W);
        }

        /// <summary>Leaves alone what the Keyrail camera does not use, unless an earlier one changed it.</summary>
        void ApplyProjection(CameraPose pose)
        {
            if (Player.IsOrthographic || wasOrthographic) lens.orthographic = Player.IsOrthographic;
            if (Player.IsOrthographic) lens.orthographicSize = (float)(pose.OrthoHeight / 2);
            wasOrthographic = Player.IsOrthographic;

            bool isShifted = Player.HasShift && !Player.IsOrthographic;
            if (isShifted) lens.usePhysicalProperties = true;
            if (isShifted) lens.lensShift = new Vector2((float)pose.ShiftX, (float)pose.ShiftY);
            else if (wasShifted) lens.lensShift = new Vector2(0, 0);
            wasShifted = isShifted;
        }

        void ApplyPhysicalProperties(CameraPose pose)
        {
            // With any other gate fit, Unity changes the vertical field of view to suit the screen.
            lens.gateFit = Camera.GateFitMode.Vertical;
            lens.sensorSize = new Vector2((float)(Player.FilmHeight * Player.Aspect), (float)Player.FilmHeight);
#if UNITY_2022_2_OR_NEWER
            if (pose.FocusDistance.HasValue) lens.focusDistance = (float)pose.FocusDistance.Value;
            if (pose.FStop.HasValue) lens.aperture = (float)pose.FStop.Value;
#endif
        }

        /// <summary>Logs a failure once, however long it lasts.</summary>
        void Warn(Exception error)
        {
            if (error != null && error.Message != latestWarning) Debug.LogWarning("Keyrail: " + error.Message, this);
            latestWarning = error?.Message;
        }
    }
}
