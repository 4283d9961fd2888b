openapi: '3.1.0'

info:
  title: Keyrail
  version: '0.1.0'
  description: |
    POST keyframes, GET sampled paths.

    Names of choices ignore case, `-`, `_` and spaces; replies use the spellings shown here.
    An unknown field or query parameter is an error. Every GET also answers HEAD.
    With `Accept-Encoding: gzip`, a GET of 1 KiB or more of text is compressed, unless it is for samples or events.

servers: [{url: /, description: 'The server that this file came from; http://127.0.0.1:7420 by default.'}]

security: [{}, {token: []}]

tags:
  - {name: Tracks, description: 'Numbers, vectors and rotations over time.'}
  - {name: Cameras, description: 'Position, aim and lens over time.'}
  - {name: Surfaces, description: The set that a camera moves through.}
  - {name: Files, description: 'Import, export and key reduction.'}
  - {name: Many, description: Many documents at once.}
  - {name: Server, description: The server itself.}

paths:

  /v1/tracks:
    get:
      operationId: listTracks
      summary: List tracks
      tags: [Tracks]
      parameters:
        - {$ref: '#/components/parameters/prefix'}
        - {$ref: '#/components/parameters/limit'}
        - {$ref: '#/components/parameters/after'}
        - {$ref: '#/components/parameters/deleted'}
        - {$ref: '#/components/parameters/IfNoneMatch'}
        - {$ref: '#/components/parameters/Sequence'}
      responses:
        '200': {$ref: '#/components/responses/List'}
        '304': {$ref: '#/components/responses/NotModified'}
        '4XX': {$ref: '#/components/responses/Problem'}
        '5XX': {$ref: '#/components/responses/Problem'}
    post:
      operationId: createTrack
      summary: Store a new track
      description: Makes an id if there is none. An id that is taken gets 409.
      tags: [Tracks]
      requestBody: {$ref: '#/components/requestBodies/Track'}
      responses:
        '201': {$ref: '#/components/responses/NewTrack'}
        '4XX': {$ref: '#/components/responses/Problem'}
        '5XX': {$ref: '#/components/responses/Problem'}

  /v1/tracks/{id}:
    parameters: [{$ref: '#/components/parameters/id'}]
    get:
      operationId: getTrack
      summary: Read a track
      tags: [Tracks]
      parameters:
        - {$ref: '#/components/parameters/revision'}
        - {$ref: '#/components/parameters/keys'}
        - {$ref: '#/components/parameters/IfNoneMatch'}
        - {$ref: '#/components/parameters/Sequence'}
      responses:
        '200':
          description: The track. It can be PUT back as it is.
          headers:
            ETag: {$ref: '#/components/headers/ETag'}
            Content-Encoding: {$ref: '#/components/headers/Content-Encoding'}
            Vary: {$ref: '#/components/headers/Vary'}
          content: {application/json: {schema: {$ref: '#/components/schemas/StoredTrack'}}}
        '304': {$ref: '#/components/responses/NotModified'}
        '4XX': {$ref: '#/components/responses/Problem'}
        '5XX': {$ref: '#/components/responses/Problem'}
    put:
      operationId: putTrack
      summary: Store or replace a track
      tags: [Tracks]
      parameters: [{$ref: '#/components/parameters/IfMatch'}, {$ref: '#/components/parameters/IfNoneMatch'}]
      requestBody: {$ref: '#/components/requestBodies/Track'}
      responses:
        '200':
          description: 'The track that replaced the last, with any warnings.'
          headers:
            ETag: {$ref: '#/components/headers/ETag'}
            Keyrail-Sequence: {$ref: '#/components/headers/Keyrail-Sequence'}
          content: {application/json: {schema: {$ref: '#/components/schemas/StoredTrack'}}}
        '201': {$ref: '#/components/responses/NewTrack'}
        '4XX': {$ref: '#/components/responses/Problem'}
        '5XX': {$ref: '#/components/responses/Problem'}
    delete:
      operationId: deleteTrack
      summary: Delete a track
      description: >-
        It can be restored with its history for 30 days, or as `--keep-deleted-days` says. While a camera refers to
        it, the reply is 409.
      tags: [Tracks]
      parameters: [{$ref: '#/components/parameters/purge'}, {$ref: '#/components/parameters/IfMatch'}]
      responses:
        '204':
          description: It is gone.
          headers: {Keyrail-Sequence: {$ref: '#/components/headers/Keyrail-Sequence'}}
        '4XX': {$ref: '#/components/responses/Problem'}
        '5XX': {$ref: '#/components/responses/Problem'}

  /v1/tracks/{id}/keys:
    parameters: [{$ref: '#/components/parameters/id'}]
    get:
      operationId: getTrackKeys
      summary: Read some of the keys
      tags: [Tracks]
      parameters:
        - {$ref: '#/components/parameters/from'}
        - {$ref: '#/components/parameters/to'}
        - {$ref: '#/components/parameters/keyLimit'}
        - {$ref: '#/components/parameters/margin'}
        - {$ref: '#/components/parameters/revision'}
        - {$ref: '#/components/parameters/IfNoneMatch'}
        - {$ref: '#/components/parameters/Sequence'}
      responses:
        '200':
          description: The keys in the range.
          headers: {ETag: {$ref: '#/components/headers/ETag'}}
          content: {application/json: {schema: {$ref: '#/components/schemas/TrackKeys'}}}
        '304': {$ref: '#/components/responses/NotModified'}
        '4XX': {$ref: '#/components/responses/Problem'}
        '5XX': {$ref: '#/components/responses/Problem'}
    post:
      operationId: addTrackKeys
      summary: Add or change keys
      tags: [Tracks]
      parameters: [{$ref: '#/components/parameters/IfMatch'}]
      requestBody:
        required: true
        content:
          application/json:
            schema:
              oneOf:
                - type: object
                  required: [keys]
                  properties:
                    keys: {type: array, items: {$ref: '#/components/schemas/KeyEdit'}, minItems: 1}
                  additionalProperties: false
                - {type: array, items: {$ref: '#/components/schemas/KeyEdit'}, minItems: 1}
            example: [{time: 2, value: [2, 1, 0]}]
      responses:
        '200': {$ref: '#/components/responses/Edited'}
        '4XX': {$ref: '#/components/responses/Problem'}
        '5XX': {$ref: '#/components/responses/Problem'}
    delete:
      operationId: deleteTrackKeys
      summary: Remove the keys in a range
      description: 'Needs `from`, `to` or both. If no key is in the range, the revision stays.'
      tags: [Tracks]
      parameters:
        - {$ref: '#/components/parameters/from'}
        - {$ref: '#/components/parameters/to'}
        - {$ref: '#/components/parameters/IfMatch'}
      responses:
        '200': {$ref: '#/components/responses/Edited'}
        '4XX': {$ref: '#/components/responses/Problem'}
        '5XX': {$ref: '#/components/responses/Problem'}

  /v1/tracks/{id}/restore:
    parameters: [{$ref: '#/components/parameters/id'}]
    post:
      operationId: restoreTrack
      summary: Bring back a deleted track, or an earlier revision
      description: >-
        Without `revision`, a deleted track comes back with its history, or the reply is 409 if its id is in use.
      tags: [Tracks]
      parameters:
        - {$ref: '#/components/parameters/restoredRevision'}
        - {$ref: '#/components/parameters/deletion'}
        - {$ref: '#/components/parameters/IfMatch'}
      responses:
        '200':
          description: The track as it is now.
          headers:
            ETag: {$ref: '#/components/headers/ETag'}
            Keyrail-Sequence: {$ref: '#/components/headers/Keyrail-Sequence'}
          content: {application/json: {schema: {$ref: '#/components/schemas/StoredTrack'}}}
        '4XX': {$ref: '#/components/responses/Problem'}
        '5XX': {$ref: '#/components/responses/Problem'}

  /v1/tracks/{id}/deletions:
    parameters: [{$ref: '#/components/parameters/id'}]
    get:
      operationId: listTrackDeletions
      summary: List the deleted tracks that had this id
      tags: [Tracks]
      parameters:
        - {$ref: '#/components/parameters/limit'}
        - {$ref: '#/components/parameters/afterDeletion'}
        - {$ref: '#/components/parameters/IfNoneMatch'}
        - {$ref: '#/components/parameters/Sequence'}
      responses:
        '200': {$ref: '#/components/responses/Deletions'}
        '304': {$ref: '#/components/responses/NotModified'}
        '4XX': {$ref: '#/components/responses/Problem'}
        '5XX': {$ref: '#/components/responses/Problem'}

  /v1/tracks/{id}/revisions:
    parameters: [{$ref: '#/components/parameters/id'}]
    get:
      operationId: listTrackRevisions
      summary: List revisions
      tags: [Tracks]
      parameters:
        - {$ref: '#/components/parameters/revision'}
        - {$ref: '#/components/parameters/IfNoneMatch'}
        - {$ref: '#/components/parameters/Sequence'}
      responses:
        '200': {$ref: '#/components/responses/Revisions'}
        '304': {$ref: '#/components/responses/NotModified'}
        '4XX': {$ref: '#/components/responses/Problem'}
        '5XX': {$ref: '#/components/responses/Problem'}

  /v1/tracks/{id}/samples:
    parameters: [{$ref: '#/components/parameters/id'}]
    get:
      operationId: sampleTrack
      summary: Sample a track
      tags: [Tracks]
      parameters:
        - {$ref: '#/components/parameters/at'}
        - {$ref: '#/components/parameters/count'}
        - {$ref: '#/components/parameters/step'}
        - {$ref: '#/components/parameters/fps'}
        - {$ref: '#/components/parameters/polylineTolerance'}
        - {$ref: '#/components/parameters/from'}
        - {$ref: '#/components/parameters/to'}
        - {$ref: '#/components/parameters/by'}
        - {$ref: '#/components/parameters/trackFields'}
        - {$ref: '#/components/parameters/format'}
        - {$ref: '#/components/parameters/precision'}
        - {$ref: '#/components/parameters/eulerOrder'}
        - {$ref: '#/components/parameters/revision'}
        - {$ref: '#/components/parameters/IfNoneMatch'}
        - {$ref: '#/components/parameters/Sequence'}
      responses:
        '200': {$ref: '#/components/responses/TrackSamples'}
        '304': {$ref: '#/components/responses/NotModified'}
        '4XX': {$ref: '#/components/responses/Problem'}
        '5XX': {$ref: '#/components/responses/Problem'}

  /v1/tracks/{id}/report:
    parameters: [{$ref: '#/components/parameters/id'}]
    get:
      operationId: reportTrack
      summary: 'Measure a track, and find its flaws'
      tags: [Tracks]
      parameters:
        - {$ref: '#/components/parameters/joints'}
        - {$ref: '#/components/parameters/revision'}
        - {$ref: '#/components/parameters/IfNoneMatch'}
        - {$ref: '#/components/parameters/Sequence'}
      responses:
        '200':
          description: The report.
          headers: {ETag: {$ref: '#/components/headers/ETag'}}
          content: {application/json: {schema: {$ref: '#/components/schemas/Report'}}}
        '304': {$ref: '#/components/responses/NotModified'}
        '4XX': {$ref: '#/components/responses/Problem'}
        '5XX': {$ref: '#/components/responses/Problem'}

  /v1/tracks/{id}/closest:
    parameters: [{$ref: '#/components/parameters/id'}]
    get:
      operationId: closestOnTrack
      summary: Find the place nearest to a point
      tags: [Tracks]
      parameters:
        - {$ref: '#/components/parameters/point'}
        - {$ref: '#/components/parameters/revision'}
        - {$ref: '#/components/parameters/IfNoneMatch'}
        - {$ref: '#/components/parameters/Sequence'}
      responses:
        '200':
          description: The nearest place on the whole path.
          headers: {ETag: {$ref: '#/components/headers/ETag'}}
          content: {application/json: {schema: {$ref: '#/components/schemas/TrackClosest'}}}
        '304': {$ref: '#/components/responses/NotModified'}
        '4XX': {$ref: '#/components/responses/Problem'}
        '5XX': {$ref: '#/components/responses/Problem'}

  /v1/tracks/{id}/segments:
    parameters: [{$ref: '#/components/parameters/id'}]
    get:
      operationId: getTrackSegments
      summary: Download the motion to play offline
      tags: [Tracks]
      parameters:
        - {$ref: '#/components/parameters/tolerance'}
        - {$ref: '#/components/parameters/revision'}
        - {$ref: '#/components/parameters/IfNoneMatch'}
        - {$ref: '#/components/parameters/Sequence'}
      responses:
        '200':
          description: 'Cubic Béziers: exact where they can be, and else within the tolerance.'
          headers:
            ETag: {$ref: '#/components/headers/ETag'}
            Content-Encoding: {$ref: '#/components/headers/Content-Encoding'}
            Vary: {$ref: '#/components/headers/Vary'}
          content: {application/json: {schema: {$ref: '#/components/schemas/TrackSegments'}}}
        '304': {$ref: '#/components/responses/NotModified'}
        '4XX': {$ref: '#/components/responses/Problem'}
        '5XX': {$ref: '#/components/responses/Problem'}

  /v1/tracks/{id}/plot:
    parameters: [{$ref: '#/components/parameters/id'}]
    get:
      operationId: plotTrack
      summary: Draw a track
      tags: [Tracks]
      parameters:
        - {$ref: '#/components/parameters/from'}
        - {$ref: '#/components/parameters/to'}
        - {$ref: '#/components/parameters/width'}
        - {$ref: '#/components/parameters/height'}
        - {$ref: '#/components/parameters/revision'}
        - {$ref: '#/components/parameters/IfNoneMatch'}
        - {$ref: '#/components/parameters/Sequence'}
      responses:
        '200': {$ref: '#/components/responses/Plot'}
        '304': {$ref: '#/components/responses/NotModified'}
        '4XX': {$ref: '#/components/responses/Problem'}
        '5XX': {$ref: '#/components/responses/Problem'}

  /v1/sample/track:
    post:
      operationId: sampleSentTrack
      summary: Sample a track without storing it
      tags: [Tracks]
      parameters:
        - {$ref: '#/components/parameters/at'}
        - {$ref: '#/components/parameters/count'}
        - {$ref: '#/components/parameters/step'}
        - {$ref: '#/components/parameters/fps'}
        - {$ref: '#/components/parameters/polylineTolerance'}
        - {$ref: '#/components/parameters/from'}
        - {$ref: '#/components/parameters/to'}
        - {$ref: '#/components/parameters/by'}
        - {$ref: '#/components/parameters/trackFields'}
        - {$ref: '#/components/parameters/format'}
        - {$ref: '#/components/parameters/precision'}
        - {$ref: '#/components/parameters/eulerOrder'}
      requestBody: {$ref: '#/components/requestBodies/Track'}
      responses:
        '200': {$ref: '#/components/responses/TrackSamples'}
        '4XX': {$ref: '#/components/responses/Problem'}
        '5XX': {$ref: '#/components/responses/Problem'}

  /v1/report/track:
    post:
      operationId: reportSentTrack
      summary: Report on a track without storing it
      tags: [Tracks]
      requestBody: {$ref: '#/components/requestBodies/Track'}
      responses:
        '200':
          description: The report.
          content: {application/json: {schema: {$ref: '#/components/schemas/Report'}}}
        '4XX': {$ref: '#/components/responses/Problem'}
        '5XX': {$ref: '#/components/responses/Problem'}
      parameters: [{$ref: '#/components/parameters/joints'}]

  /v1/cameras:
    get:
      operationId: listCameras
      summary: List cameras
      tags: [Cameras]
      parameters:
        - {$ref: '#/components/parameters/prefix'}
        - {$ref: '#/components/parameters/limit'}
        - {$ref: '#/components/parameters/after'}
        - {$ref: '#/components/parameters/deleted'}
        - {$ref: '#/components/parameters/IfNoneMatch'}
        - {$ref: '#/components/parameters/Sequence'}
      responses:
        '200': {$ref: '#/components/responses/List'}
        '304': {$ref: '#/components/responses/NotModified'}
        '4XX': {$ref: '#/components/responses/Problem'}
        '5XX': {$ref: '#/components/responses/Problem'}
    post:
      operationId: createCamera
      summary: Store a new camera
      description: Makes an id if there is none. An id that is taken gets 409.
      tags: [Cameras]
      requestBody: {$ref: '#/components/requestBodies/Camera'}
      responses:
        '201': {$ref: '#/components/responses/NewCamera'}
        '4XX': {$ref: '#/components/responses/Problem'}
        '5XX': {$ref: '#/components/responses/Problem'}

  /v1/cameras/{id}:
    parameters: [{$ref: '#/components/parameters/id'}]
    get:
      operationId: getCamera
      summary: Read a camera
      tags: [Cameras]
      parameters:
        - {$ref: '#/components/parameters/revision'}
        - {$ref: '#/components/parameters/keys'}
        - {$ref: '#/components/parameters/IfNoneMatch'}
        - {$ref: '#/components/parameters/Sequence'}
      responses:
        '200':
          description: The camera. It can be PUT back as it is.
          headers:
            ETag: {$ref: '#/components/headers/ETag'}
            Content-Encoding: {$ref: '#/components/headers/Content-Encoding'}
            Vary: {$ref: '#/components/headers/Vary'}
          content: {application/json: {schema: {$ref: '#/components/schemas/StoredCamera'}}}
        '304': {$ref: '#/components/responses/NotModified'}
        '4XX': {$ref: '#/components/responses/Problem'}
        '5XX': {$ref: '#/components/responses/Problem'}
    put:
      operationId: putCamera
      summary: Store or replace a camera
      tags: [Cameras]
      parameters: [{$ref: '#/components/parameters/IfMatch'}, {$ref: '#/components/parameters/IfNoneMatch'}]
      requestBody: {$ref: '#/components/requestBodies/Camera'}
      responses:
        '200':
          description: 'The camera that replaced the last, with any warnings.'
          headers:
            ETag: {$ref: '#/components/headers/ETag'}
            Keyrail-Sequence: {$ref: '#/components/headers/Keyrail-Sequence'}
          content: {application/json: {schema: {$ref: '#/components/schemas/StoredCamera'}}}
        '201': {$ref: '#/components/responses/NewCamera'}
        '4XX': {$ref: '#/components/responses/Problem'}
        '5XX': {$ref: '#/components/responses/Problem'}
    delete:
      operationId: deleteCamera
      summary: Delete a camera
      description: >-
        It can be restored with its history for 30 days, or as `--keep-deleted-days` says. While a camera refers to
        it, the reply is 409.
      tags: [Cameras]
      parameters: [{$ref: '#/components/parameters/purge'}, {$ref: '#/components/parameters/IfMatch'}]
      responses:
        '204':
          description: It is gone.
          headers: {Keyrail-Sequence: {$ref: '#/components/headers/Keyrail-Sequence'}}
        '4XX': {$ref: '#/components/responses/Problem'}
        '5XX': {$ref: '#/components/responses/Problem'}

  /v1/cameras/{id}/keys:
    parameters: [{$ref: '#/components/parameters/id'}]
    get:
      operationId: getCameraKeys
      summary: Read some of the keys
      description: The keys of channels that are whole tracks are listed as if the channels shared them.
      tags: [Cameras]
      parameters:
        - {$ref: '#/components/parameters/from'}
        - {$ref: '#/components/parameters/to'}
        - {$ref: '#/components/parameters/channel'}
        - {$ref: '#/components/parameters/keyLimit'}
        - {$ref: '#/components/parameters/margin'}
        - {$ref: '#/components/parameters/revision'}
        - {$ref: '#/components/parameters/IfNoneMatch'}
        - {$ref: '#/components/parameters/Sequence'}
      responses:
        '200':
          description: The keys in the range.
          headers: {ETag: {$ref: '#/components/headers/ETag'}}
          content: {application/json: {schema: {$ref: '#/components/schemas/CameraKeys'}}}
        '304': {$ref: '#/components/responses/NotModified'}
        '4XX': {$ref: '#/components/responses/Problem'}
        '5XX': {$ref: '#/components/responses/Problem'}
    post:
      operationId: addCameraKeys
      summary: Add or change keys
      tags: [Cameras]
      parameters:
        - {$ref: '#/components/parameters/channel'}
        - {$ref: '#/components/parameters/IfMatch'}
      requestBody:
        required: true
        content:
          application/json:
            schema:
              oneOf:
                - type: object
                  required: [keys]
                  properties:
                    keys: {type: array, items: {$ref: '#/components/schemas/KeyEdit'}, minItems: 1}
                  additionalProperties: false
                - {type: array, items: {$ref: '#/components/schemas/KeyEdit'}, minItems: 1}
            example: [{time: 2, fov: 40}]
      responses:
        '200': {$ref: '#/components/responses/Edited'}
        '4XX': {$ref: '#/components/responses/Problem'}
        '5XX': {$ref: '#/components/responses/Problem'}
    delete:
      operationId: deleteCameraKeys
      summary: Remove the keys in a range
      description: 'Needs `from`, `to` or both. If no key is in the range, the revision stays.'
      tags: [Cameras]
      parameters:
        - {$ref: '#/components/parameters/from'}
        - {$ref: '#/components/parameters/to'}
        - {$ref: '#/components/parameters/channel'}
        - {$ref: '#/components/parameters/IfMatch'}
      responses:
        '200': {$ref: '#/components/responses/Edited'}
        '4XX': {$ref: '#/components/responses/Problem'}
        '5XX': {$ref: '#/components/responses/Problem'}

  /v1/cameras/{id}/restore:
    parameters: [{$ref: '#/components/parameters/id'}]
    post:
      operationId: restoreCamera
      summary: Bring back a deleted camera, or an earlier revision
      description: >-
        Without `revision`, a deleted camera comes back with its history, or the reply is 409 if its id is in use.
      tags: [Cameras]
      parameters:
        - {$ref: '#/components/parameters/restoredRevision'}
        - {$ref: '#/components/parameters/deletion'}
        - {$ref: '#/components/parameters/IfMatch'}
      responses:
        '200':
          description: The camera as it is now.
          headers:
            ETag: {$ref: '#/components/headers/ETag'}
            Keyrail-Sequence: {$ref: '#/components/headers/Keyrail-Sequence'}
          content: {application/json: {schema: {$ref: '#/components/schemas/StoredCamera'}}}
        '4XX': {$ref: '#/components/responses/Problem'}
        '5XX': {$ref: '#/components/responses/Problem'}

  /v1/cameras/{id}/deletions:
    parameters: [{$ref: '#/components/parameters/id'}]
    get:
      operationId: listCameraDeletions
      summary: List the deleted cameras that had this id
      tags: [Cameras]
      parameters:
        - {$ref: '#/components/parameters/limit'}
        - {$ref: '#/components/parameters/afterDeletion'}
        - {$ref: '#/components/parameters/IfNoneMatch'}
        - {$ref: '#/components/parameters/Sequence'}
      responses:
        '200': {$ref: '#/components/responses/Deletions'}
        '304': {$ref: '#/components/responses/NotModified'}
        '4XX': {$ref: '#/components/responses/Problem'}
        '5XX': {$ref: '#/components/responses/Problem'}

  /v1/cameras/{id}/revisions:
    parameters: [{$ref: '#/components/parameters/id'}]
    get:
      operationId: listCameraRevisions
      summary: List revisions
      tags: [Cameras]
      parameters:
        - {$ref: '#/components/parameters/revision'}
        - {$ref: '#/components/parameters/IfNoneMatch'}
        - {$ref: '#/components/parameters/Sequence'}
      responses:
        '200': {$ref: '#/components/responses/Revisions'}
        '304': {$ref: '#/components/responses/NotModified'}
        '4XX': {$ref: '#/components/responses/Problem'}
        '5XX': {$ref: '#/components/responses/Problem'}

  /v1/cameras/{id}/samples:
    parameters: [{$ref: '#/components/parameters/id'}]
    get:
      operationId: sampleCamera
      summary: Sample a camera
      tags: [Cameras]
      parameters:
        - {$ref: '#/components/parameters/at'}
        - {$ref: '#/components/parameters/count'}
        - {$ref: '#/components/parameters/step'}
        - {$ref: '#/components/parameters/fps'}
        - {$ref: '#/components/parameters/polylineTolerance'}
        - {$ref: '#/components/parameters/from'}
        - {$ref: '#/components/parameters/to'}
        - {$ref: '#/components/parameters/by'}
        - {$ref: '#/components/parameters/cameraFields'}
        - {$ref: '#/components/parameters/format'}
        - {$ref: '#/components/parameters/precision'}
        - {$ref: '#/components/parameters/eulerOrder'}
        - {$ref: '#/components/parameters/space'}
        - {$ref: '#/components/parameters/sensorWidth'}
        - {$ref: '#/components/parameters/sensorHeight'}
        - {$ref: '#/components/parameters/sensorFit'}
        - {$ref: '#/components/parameters/revision'}
        - {$ref: '#/components/parameters/IfNoneMatch'}
        - {$ref: '#/components/parameters/Sequence'}
      responses:
        '200': {$ref: '#/components/responses/CameraSamples'}
        '304': {$ref: '#/components/responses/NotModified'}
        '4XX': {$ref: '#/components/responses/Problem'}
        '5XX': {$ref: '#/components/responses/Problem'}

  /v1/cameras/{id}/report:
    parameters: [{$ref: '#/components/parameters/id'}]
    get:
      operationId: reportCamera
      summary: 'Measure a camera, and find its flaws'
      tags: [Cameras]
      parameters:
        - {$ref: '#/components/parameters/surface'}
        - {$ref: '#/components/parameters/joints'}
        - {$ref: '#/components/parameters/space'}
        - {$ref: '#/components/parameters/revision'}
        - {$ref: '#/components/parameters/IfNoneMatch'}
        - {$ref: '#/components/parameters/Sequence'}
      responses:
        '200':
          description: The report.
          headers: {ETag: {$ref: '#/components/headers/ETag'}}
          content: {application/json: {schema: {$ref: '#/components/schemas/Report'}}}
        '304': {$ref: '#/components/responses/NotModified'}
        '4XX': {$ref: '#/components/responses/Problem'}
        '5XX': {$ref: '#/components/responses/Problem'}

  /v1/cameras/{id}/closest:
    parameters: [{$ref: '#/components/parameters/id'}]
    get:
      operationId: closestOnCamera
      summary: Find the place nearest to a point
      tags: [Cameras]
      parameters:
        - {$ref: '#/components/parameters/point'}
        - {$ref: '#/components/parameters/space'}
        - {$ref: '#/components/parameters/revision'}
        - {$ref: '#/components/parameters/IfNoneMatch'}
        - {$ref: '#/components/parameters/Sequence'}
      responses:
        '200':
          description: The nearest place on the whole path.
          headers: {ETag: {$ref: '#/components/headers/ETag'}}
          content: {application/json: {schema: {$ref: '#/components/schemas/CameraClosest'}}}
        '304': {$ref: '#/components/responses/NotModified'}
        '4XX': {$ref: '#/components/responses/Problem'}
        '5XX': {$ref: '#/components/responses/Problem'}

  /v1/cameras/{id}/segments:
    parameters: [{$ref: '#/components/parameters/id'}]
    get:
      operationId: getCameraSegments
      summary: Download the motion to play offline
      tags: [Cameras]
      parameters:
        - {$ref: '#/components/parameters/tolerance'}
        - {$ref: '#/components/parameters/space'}
        - {$ref: '#/components/parameters/revision'}
        - {$ref: '#/components/parameters/IfNoneMatch'}
        - {$ref: '#/components/parameters/Sequence'}
      responses:
        '200':
          description: 'Cubic Béziers: exact where they can be, and else within the tolerance.'
          headers:
            ETag: {$ref: '#/components/headers/ETag'}
            Content-Encoding: {$ref: '#/components/headers/Content-Encoding'}
            Vary: {$ref: '#/components/headers/Vary'}
          content: {application/json: {schema: {$ref: '#/components/schemas/CameraSegments'}}}
        '304': {$ref: '#/components/responses/NotModified'}
        '4XX': {$ref: '#/components/responses/Problem'}
        '5XX': {$ref: '#/components/responses/Problem'}

  /v1/cameras/{id}/plot:
    parameters: [{$ref: '#/components/parameters/id'}]
    get:
      operationId: plotCamera
      summary: Draw a camera
      tags: [Cameras]
      parameters:
        - {$ref: '#/components/parameters/from'}
        - {$ref: '#/components/parameters/to'}
        - {$ref: '#/components/parameters/width'}
        - {$ref: '#/components/parameters/height'}
        - {$ref: '#/components/parameters/revision'}
        - {$ref: '#/components/parameters/IfNoneMatch'}
        - {$ref: '#/components/parameters/Sequence'}
      responses:
        '200': {$ref: '#/components/responses/Plot'}
        '304': {$ref: '#/components/responses/NotModified'}
        '4XX': {$ref: '#/components/responses/Problem'}
        '5XX': {$ref: '#/components/responses/Problem'}

  /v1/sample/camera:
    post:
      operationId: sampleSentCamera
      summary: Sample a camera without storing it
      tags: [Cameras]
      parameters:
        - {$ref: '#/components/parameters/at'}
        - {$ref: '#/components/parameters/count'}
        - {$ref: '#/components/parameters/step'}
        - {$ref: '#/components/parameters/fps'}
        - {$ref: '#/components/parameters/polylineTolerance'}
        - {$ref: '#/components/parameters/from'}
        - {$ref: '#/components/parameters/to'}
        - {$ref: '#/components/parameters/by'}
        - {$ref: '#/components/parameters/cameraFields'}
        - {$ref: '#/components/parameters/format'}
        - {$ref: '#/components/parameters/precision'}
        - {$ref: '#/components/parameters/eulerOrder'}
        - {$ref: '#/components/parameters/space'}
        - {$ref: '#/components/parameters/sensorWidth'}
        - {$ref: '#/components/parameters/sensorHeight'}
        - {$ref: '#/components/parameters/sensorFit'}
      requestBody: {$ref: '#/components/requestBodies/Camera'}
      responses:
        '200': {$ref: '#/components/responses/CameraSamples'}
        '4XX': {$ref: '#/components/responses/Problem'}
        '5XX': {$ref: '#/components/responses/Problem'}

  /v1/report/camera:
    post:
      operationId: reportSentCamera
      summary: Report on a camera without storing it
      tags: [Cameras]
      parameters:
        - {$ref: '#/components/parameters/surface'}
        - {$ref: '#/components/parameters/joints'}
        - {$ref: '#/components/parameters/space'}
      requestBody: {$ref: '#/components/requestBodies/Camera'}
      responses:
        '200':
          description: The report.
          content: {application/json: {schema: {$ref: '#/components/schemas/Report'}}}
        '4XX': {$ref: '#/components/responses/Problem'}
        '5XX': {$ref: '#/components/responses/Problem'}

  /v1/tracks/{id}/edit:
    parameters: [{$ref: '#/components/parameters/id'}]
    post:
      operationId: editTrack
      summary: Apply steps to a track, and store one revision or nothing
      tags: [Tracks]
      parameters:
        - {$ref: '#/components/parameters/preview'}
        - {$ref: '#/components/parameters/IfMatch'}
        - {$ref: '#/components/parameters/IfNoneMatch'}
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [steps]
              properties: {steps: {$ref: '#/components/schemas/Steps'}}
              additionalProperties: false
            example: {steps: [{op: smooth, tolerance: 0.01}]}
      responses:
        '200':
          description: The new revision; or for a preview, the document and the revision that it was made from.
          headers:
            ETag: {$ref: '#/components/headers/ETag'}
            Keyrail-Sequence: {$ref: '#/components/headers/Keyrail-Sequence'}
          content: {application/json: {schema: {$ref: '#/components/schemas/TrackEditResult'}}}
        '4XX': {$ref: '#/components/responses/Problem'}
        '5XX': {$ref: '#/components/responses/Problem'}

  /v1/edit/track:
    post:
      operationId: editSentTrack
      summary: Apply steps to a track without storing it
      tags: [Tracks]
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [document, steps]
              properties:
                document: {$ref: '#/components/schemas/Track'}
                steps: {$ref: '#/components/schemas/Steps'}
              additionalProperties: false
            example:
              document: {keys: [{time: 0, value: 0}, {time: 1, value: 3}, {time: 3, value: 1}]}
              steps: [{op: smooth, tolerance: 0.01}]
      responses:
        '200':
          description: The edited track.
          content: {application/json: {schema: {$ref: '#/components/schemas/TrackEditResult'}}}
        '4XX': {$ref: '#/components/responses/Problem'}
        '5XX': {$ref: '#/components/responses/Problem'}

  /v1/cameras/{id}/edit:
    parameters: [{$ref: '#/components/parameters/id'}]
    post:
      operationId: editCamera
      summary: Apply steps to a camera, and store one revision or nothing
      tags: [Cameras]
      parameters:
        - {$ref: '#/components/parameters/preview'}
        - {$ref: '#/components/parameters/IfMatch'}
        - {$ref: '#/components/parameters/IfNoneMatch'}
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [steps]
              properties: {steps: {$ref: '#/components/schemas/Steps'}}
              additionalProperties: false
            example: {steps: [{op: orbit, radius: 5}, {op: set, values: {fov: 35}}]}
      responses:
        '200':
          description: The new revision; or for a preview, the document and the revision that it was made from.
          headers:
            ETag: {$ref: '#/components/headers/ETag'}
            Keyrail-Sequence: {$ref: '#/components/headers/Keyrail-Sequence'}
          content: {application/json: {schema: {$ref: '#/components/schemas/CameraEditResult'}}}
        '201':
          description: The first revision of a camera that a step made.
          headers:
            ETag: {$ref: '#/components/headers/ETag'}
            Keyrail-Sequence: {$ref: '#/components/headers/Keyrail-Sequence'}
            Location: {schema: {type: string}}
          content: {application/json: {schema: {$ref: '#/components/schemas/CameraEditResult'}}}
        '4XX': {$ref: '#/components/responses/Problem'}
        '5XX': {$ref: '#/components/responses/Problem'}

  /v1/edit/camera:
    post:
      operationId: editSentCamera
      summary: Apply steps to a camera without storing it
      tags: [Cameras]
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [steps]
              properties:
                document: {$ref: '#/components/schemas/Camera'}
                steps: {$ref: '#/components/schemas/Steps'}
              additionalProperties: false
            example:
              steps: [{op: orbit, radius: 5}, {op: set, values: {fov: 35}}]
      responses:
        '200':
          description: The edited camera.
          content: {application/json: {schema: {$ref: '#/components/schemas/CameraEditResult'}}}
        '4XX': {$ref: '#/components/responses/Problem'}
        '5XX': {$ref: '#/components/responses/Problem'}

  /v1/tracks/{id}/reduced:
    parameters: [{$ref: '#/components/parameters/id'}]
    get:
      operationId: reduceTrack
      summary: Fit few keys to a track
      tags: [Files]
      parameters:
        - {$ref: '#/components/parameters/reduceTolerance'}
        - {$ref: '#/components/parameters/angleTolerance'}
        - {$ref: '#/components/parameters/tangents'}
        - {$ref: '#/components/parameters/revision'}
        - {$ref: '#/components/parameters/IfNoneMatch'}
        - {$ref: '#/components/parameters/Sequence'}
      responses:
        '200':
          description: A track with few keys.
          headers: {ETag: {$ref: '#/components/headers/ETag'}}
          content: {application/json: {schema: {$ref: '#/components/schemas/ReducedTrack'}}}
        '304': {$ref: '#/components/responses/NotModified'}
        '4XX': {$ref: '#/components/responses/Problem'}
        '5XX': {$ref: '#/components/responses/Problem'}

  /v1/reduce/track:
    post:
      operationId: reduceSentTrack
      summary: Fit few keys to a track without storing it
      tags: [Files]
      parameters:
        - {$ref: '#/components/parameters/reduceTolerance'}
        - {$ref: '#/components/parameters/angleTolerance'}
        - {$ref: '#/components/parameters/tangents'}
      requestBody: {$ref: '#/components/requestBodies/Track'}
      responses:
        '200':
          description: A track with few keys.
          content: {application/json: {schema: {$ref: '#/components/schemas/ReducedTrack'}}}
        '4XX': {$ref: '#/components/responses/Problem'}
        '5XX': {$ref: '#/components/responses/Problem'}

  /v1/tracks/{id}/export:
    parameters: [{$ref: '#/components/parameters/id'}]
    get:
      operationId: exportTrack
      summary: Download a track as a file
      description: A CSV takes the parameters of sampling. One that the format does not use gives a warning.
      tags: [Files]
      parameters:
        - name: format
          in: query
          required: true
          schema: {type: string, enum: [gltf, glb, fbx, csv, json]}
          example: glb
        - {$ref: '#/components/parameters/tolerance'}
        - {$ref: '#/components/parameters/keyStyle'}
        - {$ref: '#/components/parameters/property'}
        - {$ref: '#/components/parameters/exportStart'}
        - {$ref: '#/components/parameters/origin'}
        - {$ref: '#/components/parameters/sensorWidth'}
        - {$ref: '#/components/parameters/sensorHeight'}
        - {$ref: '#/components/parameters/sensorFit'}
        - {$ref: '#/components/parameters/fps'}
        - {$ref: '#/components/parameters/space'}
        - {$ref: '#/components/parameters/eulerOrder'}
        - {$ref: '#/components/parameters/at'}
        - {$ref: '#/components/parameters/count'}
        - {$ref: '#/components/parameters/step'}
        - {$ref: '#/components/parameters/from'}
        - {$ref: '#/components/parameters/to'}
        - {$ref: '#/components/parameters/by'}
        - {$ref: '#/components/parameters/trackFields'}
        - {$ref: '#/components/parameters/precision'}
        - {$ref: '#/components/parameters/revision'}
        - {$ref: '#/components/parameters/IfNoneMatch'}
        - {$ref: '#/components/parameters/Sequence'}
      responses:
        '200': {$ref: '#/components/responses/File'}
        '304': {$ref: '#/components/responses/NotModified'}
        '4XX': {$ref: '#/components/responses/Problem'}
        '5XX': {$ref: '#/components/responses/Problem'}

  /v1/cameras/{id}/reduced:
    parameters: [{$ref: '#/components/parameters/id'}]
    get:
      operationId: reduceCamera
      summary: Fit few keys to a camera
      tags: [Files]
      parameters:
        - {$ref: '#/components/parameters/reduceTolerance'}
        - {$ref: '#/components/parameters/angleTolerance'}
        - {$ref: '#/components/parameters/tangents'}
        - {$ref: '#/components/parameters/revision'}
        - {$ref: '#/components/parameters/IfNoneMatch'}
        - {$ref: '#/components/parameters/Sequence'}
      responses:
        '200':
          description: A camera with few keys.
          headers: {ETag: {$ref: '#/components/headers/ETag'}}
          content: {application/json: {schema: {$ref: '#/components/schemas/ReducedCamera'}}}
        '304': {$ref: '#/components/responses/NotModified'}
        '4XX': {$ref: '#/components/responses/Problem'}
        '5XX': {$ref: '#/components/responses/Problem'}

  /v1/reduce/camera:
    post:
      operationId: reduceSentCamera
      summary: Fit few keys to a camera without storing it
      tags: [Files]
      parameters:
        - {$ref: '#/components/parameters/reduceTolerance'}
        - {$ref: '#/components/parameters/angleTolerance'}
        - {$ref: '#/components/parameters/tangents'}
      requestBody: {$ref: '#/components/requestBodies/Camera'}
      responses:
        '200':
          description: A camera with few keys.
          content: {application/json: {schema: {$ref: '#/components/schemas/ReducedCamera'}}}
        '4XX': {$ref: '#/components/responses/Problem'}
        '5XX': {$ref: '#/components/responses/Problem'}

  /v1/cameras/{id}/export:
    parameters: [{$ref: '#/components/parameters/id'}]
    get:
      operationId: exportCamera
      summary: Download a camera as a file
      description: A CSV takes the parameters of sampling. One that the format does not use gives a warning.
      tags: [Files]
      parameters:
        - name: format
          in: query
          required: true
          schema:
            type: string
            enum:
              [gltf, glb, fbx, csv, json, chan, nerfstudio, tum, kitti, colmap,
               transforms, 3dgs, realestate10k, usda]
          example: glb
        - {$ref: '#/components/parameters/tolerance'}
        - {$ref: '#/components/parameters/keyStyle'}
        - {$ref: '#/components/parameters/property'}
        - {$ref: '#/components/parameters/exportStart'}
        - {$ref: '#/components/parameters/origin'}
        - {$ref: '#/components/parameters/lensUnits'}
        - {$ref: '#/components/parameters/pictureWidth'}
        - {$ref: '#/components/parameters/pictureHeight'}
        - {$ref: '#/components/parameters/chanLens'}
        - {$ref: '#/components/parameters/sensorWidth'}
        - {$ref: '#/components/parameters/sensorHeight'}
        - {$ref: '#/components/parameters/sensorFit'}
        - {$ref: '#/components/parameters/fps'}
        - {$ref: '#/components/parameters/space'}
        - {$ref: '#/components/parameters/eulerOrder'}
        - {$ref: '#/components/parameters/at'}
        - {$ref: '#/components/parameters/count'}
        - {$ref: '#/components/parameters/step'}
        - {$ref: '#/components/parameters/from'}
        - {$ref: '#/components/parameters/to'}
        - {$ref: '#/components/parameters/by'}
        - {$ref: '#/components/parameters/cameraFields'}
        - {$ref: '#/components/parameters/precision'}
        - {$ref: '#/components/parameters/revision'}
        - {$ref: '#/components/parameters/IfNoneMatch'}
        - {$ref: '#/components/parameters/Sequence'}
      responses:
        '200': {$ref: '#/components/responses/File'}
        '304': {$ref: '#/components/responses/NotModified'}
        '4XX': {$ref: '#/components/responses/Problem'}
        '5XX': {$ref: '#/components/responses/Problem'}

  /v1/import:
    post:
      operationId: importFile
      summary: Store what a file holds
      description: >-
        Stores all of it or nothing. An id that exists gets a new revision. With `If-None-Match: *` the reply is
        412 if any id exists, and with `If-Match` unless the file makes one document, which has that tag.
      tags: [Files]
      parameters:
        - {$ref: '#/components/parameters/IfMatch'}
        - name: prefix
          in: query
          description: 'The id, or what the ids start with.'
          schema: {$ref: '#/components/schemas/Id'}
          required: true
          example: shot
        - name: format
          in: query
          description: By default told from the content.
          schema:
            type: string
            enum:
              [gltf, glb, fbx, csv, chan, nerfstudio, tum, kitti, colmap,
               transforms, 3dgs, realestate10k, usda, unity-anim, obj, bpt, json]
        - name: tolerance
          in: query
          description: >-
            Reduce to few keys within this. A glTF's cameras under parents are fitted to 0.0001 without it.
          schema: {type: number, exclusiveMinimum: 0}
        - {$ref: '#/components/parameters/angleTolerance'}
        - {$ref: '#/components/parameters/tangents'}
        - {$ref: '#/components/parameters/lensUnits'}
        - name: ids
          in: query
          description: How a glTF's documents are named.
          schema: {type: string, enum: [names, index], default: names}
        - name: set
          in: query
          description: Whether a scene's meshes are imported too, as one surface whose id is the prefix.
          schema: {type: boolean, default: false}
        - name: channels
          in: query
          description: Whether the tolerance applies to a glTF's or an FBX's tracks too.
          schema: {type: string, enum: [exact, reduced], default: exact}
        - name: fps
          in: query
          description: The rate of the frames; 24 for a .chan.
          schema: {$ref: '#/components/schemas/FrameRate'}
        - name: space
          in: query
          description: That of a .chan or a CSV camera; by default gltf.
          schema: {$ref: '#/components/schemas/Space'}
        - name: euler_order
          in: query
          description: By default zxy in a .chan and xyz in a CSV.
          schema: {$ref: '#/components/schemas/EulerOrder'}
        - name: interpolation
          in: query
          description: Between a CSV's rows; by default linear.
          schema: {$ref: '#/components/schemas/Interpolation'}
        - name: kind
          in: query
          description: What a CSV holds; by default told from its headings.
          schema: {type: string, enum: [value, rotation, camera]}
        - name: separator
          in: query
          description: Between a table's cells.
          schema: {type: string, enum: [comma, semicolon, tab, pipe, space]}
        - name: decimal
          in: query
          description: A table's decimal mark.
          schema: {type: string, enum: [point, comma]}
        - name: time_column
          in: query
          description: 'A CSV''s column of times, by its heading or its number from 1, or `none`.'
          schema: {type: string}
        - name: time_unit
          in: query
          description: What a table's times count.
          schema: {type: string, enum: [s, ms, us, ns, days, frames]}
        - name: repeats
          in: query
          description: What to keep of a table's rows at one time.
          schema: {type: string, enum: [first, last, mean]}
        - name: columns
          in: query
          description: Headings for all of a table's columns, separated by commas. `_` leaves one out.
          schema: {type: string}
        - name: value_columns
          in: query
          description: The columns of a CSV to read beside the time, by heading or by number from 1.
          schema: {type: string}
        - name: invert
          in: query
          description: The poses are world to camera.
          schema: {type: boolean}
        - name: unwrap
          in: query
          description: A track's columns of angles turn the short way.
          schema: {type: boolean}
        - name: angle_unit
          in: query
          description: What a table's angles are in.
          schema: {type: string, enum: [degrees, radians]}
        - name: aspect
          in: query
          description: The picture's width over its height, for a file that does not say.
          schema: {type: number, exclusiveMinimum: 0}
        - {$ref: '#/components/parameters/chanLens'}
        - {$ref: '#/components/parameters/sensorWidth'}
        - {$ref: '#/components/parameters/sensorHeight'}
        - {$ref: '#/components/parameters/sensorFit'}
      requestBody:
        required: true
        content:
          application/octet-stream: {schema: {type: string, format: binary}}
          text/csv: {schema: {type: string}, example: "time,x,y\n0,0,1\n1.5,2.5,-1\n"}
      responses:
        '201':
          description: What was stored.
          content: {application/json: {schema: {$ref: '#/components/schemas/Imported'}}}
          headers: {Keyrail-Sequence: {$ref: '#/components/headers/Keyrail-Sequence'}}
        '4XX': {$ref: '#/components/responses/Problem'}
        '5XX': {$ref: '#/components/responses/Problem'}

  /v1/surfaces:
    get:
      operationId: listSurfaces
      summary: List surfaces
      tags: [Surfaces]
      parameters:
        - {$ref: '#/components/parameters/prefix'}
        - {$ref: '#/components/parameters/limit'}
        - {$ref: '#/components/parameters/after'}
        - {$ref: '#/components/parameters/deleted'}
        - {$ref: '#/components/parameters/IfNoneMatch'}
        - {$ref: '#/components/parameters/Sequence'}
      responses:
        '200': {$ref: '#/components/responses/List'}
        '304': {$ref: '#/components/responses/NotModified'}
        '4XX': {$ref: '#/components/responses/Problem'}
        '5XX': {$ref: '#/components/responses/Problem'}
    post:
      operationId: createSurface
      summary: Store a new surface
      description: Makes an id if there is none. An id that is taken gets 409.
      tags: [Surfaces]
      requestBody: {$ref: '#/components/requestBodies/Surface'}
      responses:
        '201': {$ref: '#/components/responses/NewSurface'}
        '4XX': {$ref: '#/components/responses/Problem'}
        '5XX': {$ref: '#/components/responses/Problem'}

  /v1/surfaces/{id}:
    parameters: [{$ref: '#/components/parameters/id'}]
    get:
      operationId: getSurface
      summary: Read a surface
      tags: [Surfaces]
      parameters:
        - {$ref: '#/components/parameters/revision'}
        - {$ref: '#/components/parameters/IfNoneMatch'}
        - {$ref: '#/components/parameters/Sequence'}
      responses:
        '200':
          description: The surface. It can be PUT back as it is.
          headers:
            ETag: {$ref: '#/components/headers/ETag'}
            Content-Encoding: {$ref: '#/components/headers/Content-Encoding'}
            Vary: {$ref: '#/components/headers/Vary'}
          content: {application/json: {schema: {$ref: '#/components/schemas/StoredSurface'}}}
        '304': {$ref: '#/components/responses/NotModified'}
        '4XX': {$ref: '#/components/responses/Problem'}
        '5XX': {$ref: '#/components/responses/Problem'}
    put:
      operationId: putSurface
      summary: Store or replace a surface
      tags: [Surfaces]
      parameters: [{$ref: '#/components/parameters/IfMatch'}, {$ref: '#/components/parameters/IfNoneMatch'}]
      requestBody: {$ref: '#/components/requestBodies/Surface'}
      responses:
        '200':
          description: 'The surface that replaced the last, with any warnings.'
          headers:
            ETag: {$ref: '#/components/headers/ETag'}
            Keyrail-Sequence: {$ref: '#/components/headers/Keyrail-Sequence'}
          content: {application/json: {schema: {$ref: '#/components/schemas/StoredSurface'}}}
        '201': {$ref: '#/components/responses/NewSurface'}
        '4XX': {$ref: '#/components/responses/Problem'}
        '5XX': {$ref: '#/components/responses/Problem'}
    delete:
      operationId: deleteSurface
      summary: Delete a surface
      description: It can be restored with its history for 30 days, or as `--keep-deleted-days` says.
      tags: [Surfaces]
      parameters: [{$ref: '#/components/parameters/purge'}, {$ref: '#/components/parameters/IfMatch'}]
      responses:
        '204':
          description: It is gone.
          headers: {Keyrail-Sequence: {$ref: '#/components/headers/Keyrail-Sequence'}}
        '4XX': {$ref: '#/components/responses/Problem'}
        '5XX': {$ref: '#/components/responses/Problem'}

  /v1/surfaces/{id}/restore:
    parameters: [{$ref: '#/components/parameters/id'}]
    post:
      operationId: restoreSurface
      summary: Bring back a deleted surface, or an earlier revision
      description: >-
        Without `revision`, a deleted surface comes back with its history, or the reply is 409 if its id is in use.
      tags: [Surfaces]
      parameters:
        - {$ref: '#/components/parameters/restoredRevision'}
        - {$ref: '#/components/parameters/deletion'}
        - {$ref: '#/components/parameters/IfMatch'}
      responses:
        '200':
          description: The surface as it is now.
          headers:
            ETag: {$ref: '#/components/headers/ETag'}
            Keyrail-Sequence: {$ref: '#/components/headers/Keyrail-Sequence'}
          content: {application/json: {schema: {$ref: '#/components/schemas/StoredSurface'}}}
        '4XX': {$ref: '#/components/responses/Problem'}
        '5XX': {$ref: '#/components/responses/Problem'}

  /v1/surfaces/{id}/deletions:
    parameters: [{$ref: '#/components/parameters/id'}]
    get:
      operationId: listSurfaceDeletions
      summary: List the deleted surfaces that had this id
      tags: [Surfaces]
      parameters:
        - {$ref: '#/components/parameters/limit'}
        - {$ref: '#/components/parameters/afterDeletion'}
        - {$ref: '#/components/parameters/IfNoneMatch'}
        - {$ref: '#/components/parameters/Sequence'}
      responses:
        '200': {$ref: '#/components/responses/Deletions'}
        '304': {$ref: '#/components/responses/NotModified'}
        '4XX': {$ref: '#/components/responses/Problem'}
        '5XX': {$ref: '#/components/responses/Problem'}

  /v1/surfaces/{id}/revisions:
    parameters: [{$ref: '#/components/parameters/id'}]
    get:
      operationId: listSurfaceRevisions
      summary: List revisions
      tags: [Surfaces]
      parameters:
        - {$ref: '#/components/parameters/revision'}
        - {$ref: '#/components/parameters/IfNoneMatch'}
        - {$ref: '#/components/parameters/Sequence'}
      responses:
        '200': {$ref: '#/components/responses/Revisions'}
        '304': {$ref: '#/components/responses/NotModified'}
        '4XX': {$ref: '#/components/responses/Problem'}
        '5XX': {$ref: '#/components/responses/Problem'}

  /v1/surfaces/{id}/samples:
    parameters: [{$ref: '#/components/parameters/id'}]
    get:
      operationId: sampleSurface
      summary: Points and normals of a patch
      tags: [Surfaces]
      parameters:
        - name: uv
          in: query
          required: true
          explode: false
          example: [0.5, 0.5]
          description: Pairs of u and v.
          schema: {type: array, minItems: 2, items: {type: number, minimum: 0, maximum: 1}}
        - {name: patch, in: query, description: Which patch., schema: {type: integer, minimum: 0, default: 0}}
        - {$ref: '#/components/parameters/revision'}
        - {$ref: '#/components/parameters/IfNoneMatch'}
        - {$ref: '#/components/parameters/Sequence'}
      responses:
        '200':
          description: The samples. A mesh or an implicit surface has none.
          headers: {ETag: {$ref: '#/components/headers/ETag'}}
          content:
            application/json:
              schema: {$ref: '#/components/schemas/SurfaceSamples'}
              example:
                id: set
                revision: 1
                uv: [[0.5, 0.5]]
                position: [[0.5, 0.5, 0]]
                normal: [[0, 0, 1]]
        '304': {$ref: '#/components/responses/NotModified'}
        '4XX': {$ref: '#/components/responses/Problem'}
        '5XX': {$ref: '#/components/responses/Problem'}

  /v1/surfaces/{id}/mesh:
    parameters: [{$ref: '#/components/parameters/id'}]
    get:
      operationId: meshSurface
      summary: A welded mesh
      tags: [Surfaces]
      parameters:
        - {$ref: '#/components/parameters/resolution'}
        - {$ref: '#/components/parameters/meshTolerance'}
        - {$ref: '#/components/parameters/levels'}
        - {$ref: '#/components/parameters/scheme'}
        - name: format
          in: query
          description: The form of the reply.
          schema: {type: string, enum: [json, obj, glb], default: json}
        - {$ref: '#/components/parameters/revision'}
        - {$ref: '#/components/parameters/IfNoneMatch'}
        - {$ref: '#/components/parameters/Sequence'}
      responses:
        '200':
          description: The mesh.
          headers: {ETag: {$ref: '#/components/headers/ETag'}}
          content:
            application/json:
              schema: {$ref: '#/components/schemas/Mesh'}
              example:
                id: set
                revision: 1
                vertices: [[0, 0, 0], [1, 0, 0], [0, 1, 0]]
                normals: [[0, 0, 1], [0, 0, 1], [0, 0, 1]]
                faces: [[0, 1, 2]]
            model/obj: {schema: {type: string}}
            model/gltf-binary: {schema: {type: string, contentMediaType: model/gltf-binary}}
        '304': {$ref: '#/components/responses/NotModified'}
        '4XX': {$ref: '#/components/responses/Problem'}
        '5XX': {$ref: '#/components/responses/Problem'}

  /v1/surfaces/{id}/topology:
    parameters: [{$ref: '#/components/parameters/id'}]
    get:
      operationId: getSurfaceTopology
      summary: How the mesh connects
      tags: [Surfaces]
      parameters:
        - {$ref: '#/components/parameters/resolution'}
        - {$ref: '#/components/parameters/meshTolerance'}
        - {$ref: '#/components/parameters/levels'}
        - {$ref: '#/components/parameters/scheme'}
        - name: face
          in: query
          description: Adds the neighbours of this face.
          schema: {type: integer, minimum: 0}
        - name: vertex
          in: query
          description: Adds the neighbours of this vertex.
          schema: {type: integer, minimum: 0}
        - name: table
          in: query
          description: 'Adds this table, which needs a manifold.'
          schema: {type: string, enum: [half-edge, winged-edge]}
        - {$ref: '#/components/parameters/revision'}
        - {$ref: '#/components/parameters/IfNoneMatch'}
        - {$ref: '#/components/parameters/Sequence'}
      responses:
        '200':
          description: Of the mesh that the same query gives.
          headers: {ETag: {$ref: '#/components/headers/ETag'}}
          content:
            application/json:
              schema: {$ref: '#/components/schemas/Topology'}
              example:
                id: set
                revision: 1
                vertices: 4
                edges: 6
                faces: 4
                boundary_edges: 0
                manifold: true
                oriented: true
        '304': {$ref: '#/components/responses/NotModified'}
        '4XX': {$ref: '#/components/responses/Problem'}
        '5XX': {$ref: '#/components/responses/Problem'}

  /v1/surfaces/{id}/report:
    parameters: [{$ref: '#/components/parameters/id'}]
    get:
      operationId: reportSurface
      summary: Bounds and seams
      tags: [Surfaces]
      parameters:
        - {$ref: '#/components/parameters/revision'}
        - {$ref: '#/components/parameters/IfNoneMatch'}
        - {$ref: '#/components/parameters/Sequence'}
      responses:
        '200':
          description: The report.
          headers: {ETag: {$ref: '#/components/headers/ETag'}}
          content:
            application/json:
              schema: {$ref: '#/components/schemas/SurfaceReport'}
              example:
                id: set
                revision: 1
                bounds: {min: [0, 0, 0], max: [2, 1, 1]}
                seams: [{patches: [0, 1], edges: ['u=1', 'u=0'], parametric: 1, geometric: 1}]
        '304': {$ref: '#/components/responses/NotModified'}
        '4XX': {$ref: '#/components/responses/Problem'}
        '5XX': {$ref: '#/components/responses/Problem'}

  /v1/surfaces/{id}/export:
    parameters: [{$ref: '#/components/parameters/id'}]
    get:
      operationId: exportSurface
      summary: Download a mesh
      tags: [Surfaces]
      parameters:
        - {$ref: '#/components/parameters/resolution'}
        - {$ref: '#/components/parameters/meshTolerance'}
        - {$ref: '#/components/parameters/levels'}
        - {$ref: '#/components/parameters/scheme'}
        - name: format
          in: query
          description: The kind of file.
          schema: {type: string, enum: [obj, glb], default: obj}
        - {$ref: '#/components/parameters/revision'}
        - {$ref: '#/components/parameters/IfNoneMatch'}
        - {$ref: '#/components/parameters/Sequence'}
      responses:
        '200':
          description: The file.
          headers:
            ETag: {$ref: '#/components/headers/ETag'}
            Content-Encoding: {$ref: '#/components/headers/Content-Encoding'}
            Vary: {$ref: '#/components/headers/Vary'}
          content:
            model/obj: {schema: {type: string}}
            model/gltf-binary: {schema: {type: string, contentMediaType: model/gltf-binary}}
        '304': {$ref: '#/components/responses/NotModified'}
        '4XX': {$ref: '#/components/responses/Problem'}
        '5XX': {$ref: '#/components/responses/Problem'}

  /v1/samples:
    get:
      operationId: sampleMany
      summary: Sample many tracks and cameras from one state
      tags: [Many]
      parameters:
        - name: tracks
          in: query
          description: 'Give ids here or in `cameras`, or else a `prefix`.'
          schema: {type: array, items: {$ref: '#/components/schemas/Id'}}
          explode: false
          example: [door]
        - name: cameras
          in: query
          description: Ids.
          schema: {type: array, items: {$ref: '#/components/schemas/Id'}}
          explode: false
        - {$ref: '#/components/parameters/prefix'}
        - {$ref: '#/components/parameters/at'}
        - {$ref: '#/components/parameters/count'}
        - {$ref: '#/components/parameters/step'}
        - {$ref: '#/components/parameters/fps'}
        - {$ref: '#/components/parameters/polylineTolerance'}
        - {$ref: '#/components/parameters/from'}
        - {$ref: '#/components/parameters/to'}
        - {$ref: '#/components/parameters/by'}
        - {$ref: '#/components/parameters/trackFields'}
        - name: camera_fields
          in: query
          description: The fields of the cameras.
          explode: false
          schema: {$ref: '#/components/schemas/CameraFields'}
        - {name: format, in: query, description: Only JSON., schema: {type: string, enum: [json]}}
        - {$ref: '#/components/parameters/precision'}
        - {$ref: '#/components/parameters/eulerOrder'}
        - {$ref: '#/components/parameters/space'}
        - {$ref: '#/components/parameters/sensorWidth'}
        - {$ref: '#/components/parameters/sensorHeight'}
        - {$ref: '#/components/parameters/sensorFit'}
        - {$ref: '#/components/parameters/IfNoneMatch'}
        - {$ref: '#/components/parameters/Sequence'}
      responses:
        '200':
          description: 'The samples, by id.'
          headers: {ETag: {$ref: '#/components/headers/ETag'}}
          content: {application/json: {schema: {$ref: '#/components/schemas/ManySamples'}}}
        '304': {$ref: '#/components/responses/NotModified'}
        '4XX': {$ref: '#/components/responses/Problem'}
        '5XX': {$ref: '#/components/responses/Problem'}

  /v1/events:
    get:
      operationId: watch
      summary: Follow changes as they happen
      tags: [Many]
      parameters:
        - {$ref: '#/components/parameters/prefix'}
        - {name: Last-Event-ID, in: header, description: Resumes after that event., schema: {type: string}}
      responses:
        '200':
          description: >-
            Server-Sent Events whose data is a Change. An event named `reload` means that some were missed.
          content:
            text/event-stream:
              schema:
                type: string
                contentMediaType: application/json
                contentSchema: {$ref: '#/components/schemas/Change'}
              example: "id: 7\ndata: {\"collection\":\"tracks\",\"id\":\"door\",\"revision\":2,\"change\":\"updated\"}\n\n"
        '4XX': {$ref: '#/components/responses/Problem'}
        '5XX': {$ref: '#/components/responses/Problem'}

  /v1/basis/{name}:
    get:
      operationId: getBasis
      summary: Get a cubic's matrix and blending weights
      tags: [Server]
      parameters:
        - name: name
          in: path
          required: true
          schema: {type: string, enum: [hermite, catmull-rom, bezier, b-spline]}
          example: hermite
        - name: count
          in: query
          description: How many even values of u.
          schema: {type: integer, minimum: 1, maximum: 100000, default: 100}
        - {$ref: '#/components/parameters/IfNoneMatch'}
      responses:
        '200':
          description: The basis.
          headers: {ETag: {$ref: '#/components/headers/ETag'}}
          content: {application/json: {schema: {$ref: '#/components/schemas/Basis'}}}
        '304': {$ref: '#/components/responses/NotModified'}
        '4XX': {$ref: '#/components/responses/Problem'}
        '5XX': {$ref: '#/components/responses/Problem'}

  /healthz:
    get:
      operationId: getHealth
      summary: Ask whether the server is up
      tags: [Server]
      responses:
        '200':
          description: It serves.
          content:
            application/json:
              schema: {$ref: '#/components/schemas/Health'}
              example: {status: ok, version: '0.1.0'}
        '4XX': {$ref: '#/components/responses/Problem'}
        '5XX': {$ref: '#/components/responses/Problem'}
      security: []

  /openapi.yaml:
    get:
      operationId: getOpenApi
      summary: Get this description
      tags: [Server]
      parameters: [{$ref: '#/components/parameters/IfNoneMatch'}]
      responses:
        '200':
          description: OpenAPI 3.1.
          headers: {ETag: {$ref: '#/components/headers/ETag'}}
          content: {application/yaml: {schema: {type: string}}}
        '304': {$ref: '#/components/responses/NotModified'}
        '4XX': {$ref: '#/components/responses/Problem'}
        '5XX': {$ref: '#/components/responses/Problem'}
      security: []

  /readyz:
    get:
      operationId: getReadiness
      summary: Ask whether the server can use its database
      tags: [Server]
      responses:
        '200':
          description: It can. While the database is unreachable or damaged the reply is a 503.
          content:
            application/json:
              schema: {type: object, required: [status], properties: {status: {type: string, const: ready}}}
              example: {status: ready}
        '4XX': {$ref: '#/components/responses/Problem'}
        '5XX': {$ref: '#/components/responses/Problem'}
      security: []

  /metrics:
    get:
      operationId: getMetrics
      summary: Get this server's counters for Prometheus
      description: 'Needs a token, of either kind, if the server has one.'
      tags: [Server]
      responses:
        '200':
          description: Prometheus's text format.
          content:
            text/plain:
              schema: {type: string}
              example: |
                # HELP keyrail_connections Open connections.
                # TYPE keyrail_connections gauge
                keyrail_connections 1
        '4XX': {$ref: '#/components/responses/Problem'}
        '5XX': {$ref: '#/components/responses/Problem'}

  /:
    get:
      operationId: getEditor
      summary: Open the editor
      description: A build without Node serves a page that says how to get the editor.
      tags: [Server]
      security: []
      responses:
        '200': {description: The page., content: {text/html: {schema: {type: string}}}}
        '304': {description: The client's copy is current.}
        '4XX': {$ref: '#/components/responses/Problem'}

  /reference:
    get:
      operationId: getReference
      summary: Read this reference
      tags: [Server]
      security: []
      responses:
        '200': {description: The page., content: {text/html: {schema: {type: string}}}}
        '304': {description: The client's copy is current.}
        '4XX': {$ref: '#/components/responses/Problem'}

  /assets/{name}:
    get:
      operationId: getAsset
      summary: Get one of the editor's files
      tags: [Server]
      security: []
      parameters: [{name: name, in: path, required: true, schema: {type: string}, example: editor.js}]
      responses:
        '200':
          description: The file.
          content:
            text/javascript: {schema: {type: string}}
            text/css: {schema: {type: string}}
            '*/*': {schema: {type: string}}
        '304': {description: The client's copy is current.}
        '404':
          description: There is no such file.
          content: {application/problem+json: {schema: {$ref: '#/components/schemas/Problem'}}}

components:
  securitySchemes:
    token: {type: http, scheme: bearer, description: 'Needed for all of `/v1` if the server has one.'}

  parameters:
    id: {name: id, in: path, required: true, schema: {$ref: '#/components/schemas/Id'}}
    IfMatch:
      name: If-Match
      in: header
      description: The ETag last read. The write gets 412 if the document has changed since.
      schema: {type: string}
    IfNoneMatch:
      name: If-None-Match
      in: header
      description: 'On a read, an ETag that gives 304 while it is current. On PUT, `*` refuses to replace.'
      schema: {type: string}
    revision:
      name: revision
      in: query
      description: Reads that revision. The last 100 are kept.
      schema: {$ref: '#/components/schemas/Revision'}
    prefix: {name: prefix, in: query, description: Only ids that start with this., schema: {type: string}}
    limit:
      name: limit
      in: query
      description: The size of a page.
      schema: {type: integer, minimum: 1, maximum: 10000, default: 100}
    after: {name: after, in: query, description: Only ids that sort after this., schema: {type: string}}
    deleted:
      name: deleted
      in: query
      description: 'True lists the deleted documents that can be restored: the latest of each id.'
      schema: {type: boolean, default: false}
    purge:
      name: purge
      in: query
      description: >-
        True erases the document and every deleted one of its id for good. It also works on an id that is deleted already.
      schema: {type: boolean, default: false}
    restoredRevision:
      name: revision
      in: query
      description: Stores this revision of a document that is not deleted as its next one.
      schema: {$ref: '#/components/schemas/Revision'}
      example: 1
    deletion:
      name: deletion
      in: query
      description: 'Which deleted document of this id to bring back, by its `deletion` number. The default is the latest.'
      schema: {type: integer, format: int64, minimum: 1}
    afterDeletion:
      name: after
      in: query
      description: Only deletions older than the one with this number.
      schema: {type: integer, format: int64, minimum: 1}
    keys:
      name: keys
      in: query
      description: False leaves out the keys.
      schema: {type: boolean, default: true}
    keyLimit:
      name: limit
      in: query
      description: 'If the range has more keys, this many are picked evenly.'
      schema: {type: integer, minimum: 2, maximum: 20000, default: 1000}
    margin:
      name: margin
      in: query
      description: How many more keys to add on each side of the range.
      schema: {type: integer, minimum: 0, maximum: 1000, default: 0}
    at:
      name: at
      in: query
      description: >-
        These times, in this order. Give only one of `at`, `count`, `step`, `fps` and `tolerance`.
      schema: {type: array, items: {type: number}}
      explode: false
    count:
      name: count
      in: query
      description: 'This many even samples, both ends included. The default, with 100.'
      schema: {type: integer, minimum: 1}
    step:
      name: step
      in: query
      description: '`from + i * step`, up to and including `to`.'
      schema: {type: number, exclusiveMinimum: 0}
    fps:
      name: fps
      in: query
      description: A sample for each frame.
      schema: {$ref: '#/components/schemas/FrameRate'}
    polylineTolerance:
      name: tolerance
      in: query
      description: Few samples whose polyline stays this near the path.
      schema: {type: number, exclusiveMinimum: 0}
    tolerance:
      name: tolerance
      in: query
      description: 'The largest error allowed; degrees, for angles.'
      schema: {type: number, exclusiveMinimum: 0, default: 0.0001}
    from:
      name: from
      in: query
      description: The start of the range; by default the first time.
      schema: {type: number}
    to:
      name: to
      in: query
      description: 'The end of the range, included; by default the last time.'
      schema: {type: number}
    exportStart:
      name: start
      in: query
      description: The time at which the file begins. By default that of the part that is exported.
      schema: {type: number}
    origin:
      name: origin
      in: query
      description: 'A point to subtract, in the document''s own space, as `x,y,z`.'
      schema: {type: string}
    chanLens:
      name: lens
      in: query
      description: What the eighth column of a .chan is.
      schema: {type: string, enum: [fov, horizontal_fov, focal_length], default: fov}
    lensUnits:
      name: lens_units
      in: query
      description: >-
        What a USD file's focal lengths and apertures are in: tenths of a scene unit, as its schema says, or
        millimetres. By default an export writes tenths, and an import tells them apart by their size.
      schema: {type: string, enum: [tenths, mm]}
    pictureWidth:
      name: width
      in: query
      description: Pixels, for a format that records them. By default from the height and the aspect.
      schema: {type: integer, minimum: 1}
    pictureHeight:
      name: height
      in: query
      description: Pixels, for a format that records them. By default 1080.
      schema: {type: integer, minimum: 1}
    by:
      name: by
      in: query
      description: 'What `at`, `step`, `count`, `from` and `to` measure.'
      schema: {type: string, enum: [time, distance], default: time}
    trackFields:
      name: fields
      in: query
      description: '`value` by default. A rotation has `value`, `euler`, `angular_velocity` and `distance`.'
      schema:
        type: array
        items:
          type: string
          enum: [value, velocity, acceleration, speed, distance, curvature, euler, angular_velocity]
      explode: false
    cameraFields:
      name: fields
      in: query
      description: '`position,rotation,fov` by default.'
      explode: false
      schema: {$ref: '#/components/schemas/CameraFields'}
    format:
      name: format
      in: query
      description: 'By default what `Accept` asks for, or else `json`.'
      schema: {type: string, enum: [json, csv, f64, f32]}
    precision:
      name: precision
      in: query
      description: 'Decimals in text. Without, the shortest text that reads back exactly.'
      schema: {type: integer, minimum: 0, maximum: 17}
    eulerOrder:
      name: euler_order
      in: query
      description: 'For the field `euler`; by default the document''s.'
      schema: {$ref: '#/components/schemas/EulerOrder'}
    space:
      name: space
      in: query
      description: The space to answer in; by default the document's.
      schema: {$ref: '#/components/schemas/Space'}
    sensorWidth:
      name: sensor_width
      in: query
      description: The width in millimetres of the sensor that `focal_length` is wanted for.
      schema: {type: number, exclusiveMinimum: 0}
    sensorHeight:
      name: sensor_height
      in: query
      description: Its height in millimetres.
      schema: {type: number, exclusiveMinimum: 0}
    sensorFit:
      name: sensor_fit
      in: query
      description: Which side of that sensor the picture fills. With none of these three, it is the camera's own.
      schema: {$ref: '#/components/schemas/SensorFit'}
    channel:
      name: channel
      in: query
      description: Reads or edits this channel alone, and leaves the motion of every other as it was.
      schema:
        type: string
        enum:
          [position, target, rotation, euler, roll, fov, focal_length, horizontal_fov, focus_distance, shift,
           ortho_height, f_stop, screen]
    point:
      name: point
      in: query
      description: As many numbers as the path has.
      required: true
      schema: {type: array, items: {type: number}}
      explode: false
      example: [0, 1, 0]
    width:
      name: width
      in: query
      description: Pixels.
      schema: {type: integer, minimum: 320, maximum: 8000, default: 880}
    height:
      name: height
      in: query
      description: Pixels.
      schema: {type: integer, minimum: 320, maximum: 8000, default: 520}
    reduceTolerance:
      name: tolerance
      in: query
      description: 'The largest error at any time: in the values'' units, and degrees for angles.'
      required: true
      schema: {type: number, exclusiveMinimum: 0}
      example: 0.01
    preview:
      name: preview
      in: query
      description: Return the edited document and store nothing. The read token is then enough.
      schema: {type: boolean, default: false}
    angleTolerance:
      name: angle_tolerance
      in: query
      description: 'Degrees, in place of `tolerance` for rotations and fields of view.'
      schema: {type: number, exclusiveMinimum: 0}
    tangents:
      name: tangents
      in: query
      description: Whether a key's two tangents may differ where the motion has no corner.
      schema: {type: string, enum: [smooth, broken], default: smooth}
    keyStyle:
      name: interpolation
      in: query
      description: 'In a glTF, `linear` writes no tangents, which Blender''s importer would ignore.'
      schema: {type: string, enum: [keep, linear], default: keep}
    property:
      name: property
      in: query
      description: What a track moves in a glTF; by default that follows from its shape.
      schema: {type: string, enum: [translation, scale, weights, rotation]}
    resolution:
      name: resolution
      in: query
      description: 'Intervals along each side of a patch, or of `bounds`. Not for a `mesh`.'
      schema: {type: integer, minimum: 1}
    meshTolerance:
      name: tolerance
      in: query
      description: >-
        How far the mesh may be from the surface. Give at most one of this, `resolution` and `levels`.
      schema: {type: number, exclusiveMinimum: 0}
    levels:
      name: levels
      in: query
      description: 'How often to subdivide a `mesh` that has a scheme.'
      schema: {type: integer, minimum: 0}
    scheme:
      name: scheme
      in: query
      description: 'Stands in for the scheme of a `mesh`.'
      schema: {$ref: '#/components/schemas/SubdivisionScheme'}
    surface:
      name: surface
      in: query
      description: 'Adds `clearance` from this surface, which is read in the space of the camera''s document.'
      schema: {$ref: '#/components/schemas/Id'}
    joints:
      name: joints
      in: query
      description: Whether to list the joints.
      schema: {type: boolean, default: true}
    Sequence:
      name: Keyrail-Sequence
      in: header
      description: >-
        A write's `Keyrail-Sequence`, or an event's id. A replica that is behind it catches up before it
        answers. A read gets 503 if the change log ends before it.
      schema: {type: integer, format: int64, minimum: 0}

  headers:
    ETag:
      description: 'Never reused, even after a delete. It is the same whether or not the reply is compressed.'
      schema: {type: string}
    Content-Encoding:
      description: 'If the reply is 1 KiB or more of text, and `Accept-Encoding` allows it.'
      schema: {type: string, enum: [gzip]}
    Vary:
      description: The request's headers that a cache must compare.
      schema: {type: string, examples: [Accept-Encoding]}
    Location: {description: The path of the new document., schema: {type: string}}
    Keyrail-Columns:
      description: 'For `f64` and `f32`: the columns'' names, separated by commas.'
      schema: {type: string}
    Keyrail-Sequence:
      description: >-
        A place in the change log at or past this write. Send it with a read to see the write on any replica.
      schema: {type: integer, format: int64}
    Cache-Control:
      description: >-
        With `revision`, lets shared caches keep the reply, if it needs no token or the server has
        `--public-cache`. Otherwise `no-cache`.
      schema: {type: string, examples: ['public, max-age=0, s-maxage=60']}
    Retry-After: {description: Seconds to wait before trying again., schema: {type: integer}}

  requestBodies:
    Track:
      required: true
      description: 'JSON in UTF-8 or UTF-16, whatever the `Content-Type`.'
      content:
        application/json:
          schema: {$ref: '#/components/schemas/Track'}
          example:
            id: door
            interpolation: catmull-rom
            keys: [{time: 0, value: [0, 0, 0]}, {time: 1, value: [1, 2, 0]}, {time: 4, value: [3, 2, 1]}]
    Camera:
      required: true
      description: 'JSON in UTF-8 or UTF-16, whatever the `Content-Type`.'
      content:
        application/json:
          schema: {$ref: '#/components/schemas/Camera'}
          example:
            id: shot1
            interpolation: centripetal
            pacing: smooth
            target: [0, 1, 0]
            keys:
              - {time: 0, position: [8, 2, 0], fov: 50}
              - {time: 2, position: [0, 3, 8]}
              - {time: 5, position: [-6, 1, 0], fov: 30}
    Surface:
      required: true
      content:
        application/json:
          schema: {$ref: '#/components/schemas/Surface'}
          example: {type: polynomial, x: [[0], [1]], y: [[0, 1]], z: [[0, 0, -1], [], [1]]}

  responses:
    Problem:
      description: 'The request was refused, and nothing was changed.'
      content:
        application/problem+json:
          schema: {$ref: '#/components/schemas/Problem'}
          example:
            title: Unknown field
            status: 422
            code: unknown_field
            detail: '''tenson'' is not a field of a track''s key. Did you mean ''tension''?'
            pointer: /keys/0/tenson
      headers: {Retry-After: {$ref: '#/components/headers/Retry-After'}}
    NotModified:
      description: 'The ETag in `If-None-Match` is current.'
      headers: {ETag: {$ref: '#/components/headers/ETag'}}
    Edited:
      description: The new revision.
      headers:
        ETag: {$ref: '#/components/headers/ETag'}
        Keyrail-Sequence: {$ref: '#/components/headers/Keyrail-Sequence'}
      content:
        application/json:
          schema: {$ref: '#/components/schemas/Edited'}
          example: {id: door, revision: 2, warnings: []}
    List:
      description: 'A page of documents, by id.'
      headers: {ETag: {$ref: '#/components/headers/ETag'}}
      content: {application/json: {schema: {$ref: '#/components/schemas/List'}}}
    Deletions:
      description: 'A page of the deleted documents of one id, newest first.'
      headers: {ETag: {$ref: '#/components/headers/ETag'}}
      content:
        application/json:
          schema:
            type: object
            required: [items, next]
            properties:
              items: {$ref: '#/components/schemas/List/properties/items'}
              next: {type: [integer, 'null'], description: 'Pass it as `after` for the next page.'}
            additionalProperties: false
    Revisions:
      description: 'The kept revisions, newest first.'
      headers: {ETag: {$ref: '#/components/headers/ETag'}}
      content: {application/json: {schema: {$ref: '#/components/schemas/Revisions'}}}
    Plot:
      description: A picture.
      headers: {ETag: {$ref: '#/components/headers/ETag'}}
      content: {image/svg+xml: {schema: {type: string}}}
    TrackSamples:
      description: >-
        The samples. `f64` and `f32` are little-endian rows: the time, and then the fields as asked.
      headers:
        ETag: {$ref: '#/components/headers/ETag'}
        Keyrail-Columns: {$ref: '#/components/headers/Keyrail-Columns'}
        Cache-Control: {$ref: '#/components/headers/Cache-Control'}
      content:
        application/json:
          schema: {$ref: '#/components/schemas/TrackSamples'}
          example: {id: door, revision: 1, time: [0, 4], value: [[0, 0, 0], [3, 2, 1]]}
        text/csv: {schema: {type: string}}
        application/octet-stream: {schema: {type: string, contentMediaType: application/octet-stream}}
    NewTrack:
      description: 'The stored track, with any warnings.'
      headers:
        ETag: {$ref: '#/components/headers/ETag'}
        Location: {$ref: '#/components/headers/Location'}
        Keyrail-Sequence: {$ref: '#/components/headers/Keyrail-Sequence'}
      content: {application/json: {schema: {$ref: '#/components/schemas/StoredTrack'}}}
    CameraSamples:
      description: >-
        The samples. `f64` and `f32` are little-endian rows: the time, and then the fields as asked.
      headers:
        ETag: {$ref: '#/components/headers/ETag'}
        Keyrail-Columns: {$ref: '#/components/headers/Keyrail-Columns'}
        Cache-Control: {$ref: '#/components/headers/Cache-Control'}
      content:
        application/json:
          schema: {$ref: '#/components/schemas/CameraSamples'}
          example: {id: shot1, revision: 1, time: [0], position: [[8, 2, 0]], fov: [50]}
        text/csv: {schema: {type: string}}
        application/octet-stream: {schema: {type: string, contentMediaType: application/octet-stream}}
    NewCamera:
      description: 'The stored camera, with any warnings.'
      headers:
        ETag: {$ref: '#/components/headers/ETag'}
        Location: {$ref: '#/components/headers/Location'}
        Keyrail-Sequence: {$ref: '#/components/headers/Keyrail-Sequence'}
      content: {application/json: {schema: {$ref: '#/components/schemas/StoredCamera'}}}
    File:
      description: The file.
      headers:
        ETag: {$ref: '#/components/headers/ETag'}
        Content-Encoding: {$ref: '#/components/headers/Content-Encoding'}
        Vary: {$ref: '#/components/headers/Vary'}
        Content-Disposition: {description: Names the file by the document's id., schema: {type: string}}
        Keyrail-Max-Error: {description: The error of a file of keys., schema: {type: number}}
        Keyrail-Warnings: {description: A JSON array of warnings., schema: {type: string}}
      content:
        model/gltf+json: {schema: {type: object}}
        model/gltf-binary: {schema: {type: string, format: binary}}
        model/vnd.usda: {schema: {type: string}}
        application/zip: {schema: {type: string, format: binary}}
        application/octet-stream: {schema: {type: string, format: binary}}
        text/csv: {schema: {type: string}}
        text/plain: {schema: {type: string}}
        application/json: {schema: {type: [object, array]}}
    NewSurface:
      description: 'The stored surface, with any warnings.'
      headers:
        ETag: {$ref: '#/components/headers/ETag'}
        Location: {$ref: '#/components/headers/Location'}
        Keyrail-Sequence: {$ref: '#/components/headers/Keyrail-Sequence'}
      content: {application/json: {schema: {$ref: '#/components/schemas/StoredSurface'}}}

  schemas:
    Id: {type: string, pattern: '^[A-Za-z0-9][A-Za-z0-9._-]{0,127}$', examples: [door]}
    Revision: {type: integer, description: Counts from 1., minimum: 1}
    Vector3:
      type: array
      description: 'x, y and z. It may also be sent as an object with those members, and comes back as an array.'
      items: {type: number}
      minItems: 3
      maxItems: 3
    Shift:
      type: array
      description: 'How far the frame slides right and up, in its own widths and heights.'
      items: {type: number}
      minItems: 2
      maxItems: 2
    SensorFit:
      type: string
      description: >-
        Which side of the sensor the picture fills. `auto` lays the width along the picture's longer side, as
        Blender does. The default is `horizontal` when only the width is given, and otherwise `vertical`.
      enum: [vertical, horizontal, auto]
    Quaternion:
      type: array
      description: 'x, y, z and w, or an object with those members. Normalised on use.'
      items: {type: number}
      minItems: 4
      maxItems: 4
    Matrix: {type: array, description: Column-major., items: {type: number}, minItems: 16, maxItems: 16}
    Value:
      description: A number or an array. All of a track's values have one shape.
      oneOf: [{type: number}, {type: array, items: {type: number}, minItems: 1}]
    Interpolation:
      type: string
      description: How a segment runs from one key to the next.
      enum:
        [step, nearest, linear, ease, hermite, bezier, catmull-rom, cardinal, kochanek-bartels, tcb,
         centripetal, chordal, monotone, natural]
    Ease:
      type: string
      description: >-
        `smoothstep`, `smootherstep`, `linear`; `in-`, `out-` or `in-out-` with `sine`, `quad`, `cubic`,
        `quart`, `quint`, `expo`, `circ`, `back`, `elastic` or `bounce`; or any CSS easing function.
      examples: [in-out-cubic, 'cubic-bezier(0.4, 0, 0.2, 1)']
    Extrapolation:
      type: string
      description: 'What happens outside the keys. By default `hold`, or `loop` when closed.'
      enum: [hold, linear, loop, loop-offset, ping-pong]
    Pacing:
      type: string
      description: >-
        `keyed` (the default), `constant`, `smooth`, or an ease that the share of distance follows.
      examples: [constant]
    EulerOrder:
      type: string
      description: >-
        The axes, in the order in which their angles are applied: the fixed axes, or with `intrinsic-` the
        moving ones, which is what three.js and Godot mean.
      enum:
        [xyz, xzy, yxz, yzx, zxy, zyx, intrinsic-xyz, intrinsic-xzy, intrinsic-yxz, intrinsic-yzx, intrinsic-zxy,
         intrinsic-zyx]
    Space:
      type: string
      description: >-
        A coordinate convention. `three`, `godot` and `maya` mean `gltf`; `colmap` and `kitti` mean
        `opencv-y-down`; and `tum` means `opencv-z-up`.
      enum:
        [gltf, blender, unity, unreal, opencv, opencv-y-down, opencv-z-up, three, godot, maya, colmap, kitti, tum]
    Kind: {type: string, enum: [value, rotation]}
    FrameRate:
      description: 'Frames per second. 23.976, 29.97 and 59.94 mean the NTSC fractions.'
      oneOf: [{type: number, exclusiveMinimum: 0}, {type: string, examples: ['30000/1001']}]
    KeySettings:
      type: object
      description: What the keys of tracks and of cameras share.
      properties:
        time: {type: number, description: 'Seconds. If no key has a time or a frame, they are 0, 1, 2, ...'}
        frame: {type: number, description: 'In place of `time`, when the document has `fps`.'}
        euler:
          $ref: '#/components/schemas/Vector3'
          description: 'Degrees about X, Y and Z, in place of a quaternion.'
        interpolation: {$ref: '#/components/schemas/Interpolation'}
        ease: {$ref: '#/components/schemas/Ease'}
        tension: {type: number, minimum: -1, maximum: 1}
        continuity: {type: number, minimum: -1, maximum: 1}
        bias: {type: number, minimum: -1, maximum: 1}
        in:
          $ref: '#/components/schemas/Value'
          description: 'The arriving tangent, in value units per second.'
        out:
          $ref: '#/components/schemas/Value'
          description: 'The leaving tangent, in value units per second.'
        in_handle:
          $ref: '#/components/schemas/Value'
          description: 'For `bezier`: the arriving control value minus the value.'
        out_handle:
          $ref: '#/components/schemas/Value'
          description: 'For `bezier`: the leaving control value minus the value.'
        in_weight:
          type: number
          description: >-
            How far the arriving handle reaches in time, as a share of its segment; 1/3 by default.
          minimum: 0
        out_weight: {type: number, description: The same for the leaving handle., minimum: 0}
        cut:
          type: boolean
          description: 'This is the later of two keys at one time, and the motion jumps to it.'
    TrackKey:
      allOf:
        - {$ref: '#/components/schemas/KeySettings'}
        - {type: object, properties: {value: {$ref: '#/components/schemas/Value'}}}
    Screen:
      type: array
      description: 'Where the target sits in the picture: from -1 to 1, to the right and up.'
      items: {type: number}
      minItems: 2
      maxItems: 2
    CameraKey:
      description: 'Gives any of the channels. Tangents, handles and weights are the position''s.'
      allOf:
        - {$ref: '#/components/schemas/KeySettings'}
        - type: object
          properties:
            position: {$ref: '#/components/schemas/Vector3'}
            target: {$ref: '#/components/schemas/Vector3'}
            rotation: {$ref: '#/components/schemas/Quaternion'}
            roll: {type: number, description: 'Degrees, counter-clockwise as seen from behind.'}
            fov: {type: number, description: Vertical degrees., exclusiveMinimum: 0, exclusiveMaximum: 180}
            focal_length: {type: number, description: Millimetres., exclusiveMinimum: 0}
            horizontal_fov:
              type: number
              description: Degrees across the picture's width.
              exclusiveMinimum: 0
              exclusiveMaximum: 180
            ortho_height: {type: number, description: The height of an orthographic picture., exclusiveMinimum: 0}
            focus_distance: {type: number, minimum: 0}
            shift: {$ref: '#/components/schemas/Shift'}
            f_stop: {type: number, exclusiveMinimum: 0}
            screen: {$ref: '#/components/schemas/Screen'}
            matrix:
              description: >-
                Camera to world, in place of `position` and `rotation`. Scale is removed. Three or four rows of
                four come back as 16 numbers.
              oneOf:
                - {$ref: '#/components/schemas/Matrix'}
                - type: array
                  items: {type: array, items: {type: number}, minItems: 4, maxItems: 4}
                  minItems: 3
                  maxItems: 4
    KeyEdit:
      type: object
      description: >-
        Any fields of a key. At an existing time they are merged into that key, and `null` removes one.
      properties:
        time: {type: number}
        frame: {type: number}
        cut: {type: [boolean, 'null'], description: True picks the later of a pair.}
      additionalProperties: true
    Labels:
      type: object
      description: What every document may have.
      properties:
        id: {$ref: '#/components/schemas/Id'}
        revision:
          $ref: '#/components/schemas/Revision'
          description: 'Set by the server, and ignored when sent.'
        name: {type: string, description: 'Free text, of at most 1,024 bytes by default.'}
        meta: {type: object, description: Anything. It comes back unchanged., additionalProperties: true}
        warnings:
          type: array
          description: 'Only in the reply to a write, and ignored when sent.'
          items: {$ref: '#/components/schemas/Warning'}
    TrackSettings:
      description: 'What tracks and cameras share. The interpolation is `catmull-rom` by default.'
      allOf:
        - {$ref: '#/components/schemas/Labels'}
        - type: object
          properties:
            fps: {$ref: '#/components/schemas/FrameRate'}
            interpolation: {$ref: '#/components/schemas/Interpolation'}
            ease: {$ref: '#/components/schemas/Ease'}
            tension: {type: number, minimum: -1, maximum: 1}
            continuity: {type: number, minimum: -1, maximum: 1}
            bias: {type: number, minimum: -1, maximum: 1}
            before: {$ref: '#/components/schemas/Extrapolation'}
            after: {$ref: '#/components/schemas/Extrapolation'}
            closed: {type: boolean, description: Wraps the tangents round the seam.}
            period:
              type: number
              description: Seconds from the first key to the end of the closing segment.
              exclusiveMinimum: 0
            pacing: {$ref: '#/components/schemas/Pacing'}
            euler_order: {$ref: '#/components/schemas/EulerOrder'}
            shortest: {type: boolean, description: Turns Euler keys into quaternions before interpolating.}
            unwrap: {type: boolean, description: 'Takes each Euler angle, and a roll, the short way from key to key.'}
    Curve:
      type: object
      description: 'A free-form curve, in place of keys.'
      required: [type]
      properties:
        type: {type: string, enum: [bezier, polynomial, nurbs, chaikin, svg-path, b-spline]}
        points:
          type: array
          description: 'For every type but `svg-path`.'
          items: {$ref: '#/components/schemas/Value'}
        parameters:
          type: array
          description: '`polynomial`: where it meets each point; 0, 1, ... by default.'
          items: {type: number}
        degree: {type: integer, description: '`nurbs`: 3 by default.', minimum: 1, maximum: 64}
        weights:
          type: array
          description: '`nurbs`: 1 by default.'
          items: {type: number, exclusiveMinimum: 0}
        knots: {type: array, description: '`nurbs`: clamped and uniform by default.', items: {type: number}}
        closed: {type: boolean, description: '`chaikin`: joins the last point to the first.'}
        levels:
          type: integer
          description: '`chaikin`: how many corner cuttings; without, their limit.'
          minimum: 0
        d: {type: string, description: '`svg-path`: one subpath of SVG path data.'}
      additionalProperties: false
    Track:
      description: 'A number, a vector or a rotation over time. It has `keys` or a `curve`.'
      allOf:
        - {$ref: '#/components/schemas/TrackSettings'}
        - type: object
          properties:
            kind: {$ref: '#/components/schemas/Kind'}
            keys: {type: array, items: {$ref: '#/components/schemas/TrackKey'}, minItems: 1}
            curve: {$ref: '#/components/schemas/Curve'}
            duration:
              type: number
              description: 'Of a `curve`, in seconds; 1 by default.'
              exclusiveMinimum: 0
    Camera:
      description: >-
        A set of channels. Each runs through the keys that give it, or is set here to a constant or a whole
        track.
      allOf:
        - {$ref: '#/components/schemas/TrackSettings'}
        - type: object
          properties:
            keys: {type: array, items: {$ref: '#/components/schemas/CameraKey'}}
            position: {oneOf: [{$ref: '#/components/schemas/Vector3'}, {$ref: '#/components/schemas/PointChannel'}]}
            target: {oneOf: [{$ref: '#/components/schemas/Vector3'}, {$ref: '#/components/schemas/PointChannel'}]}
            rotation:
              oneOf: [{$ref: '#/components/schemas/Quaternion'}, {$ref: '#/components/schemas/Track'}]
            euler: {oneOf: [{$ref: '#/components/schemas/Vector3'}, {$ref: '#/components/schemas/Track'}]}
            roll: {oneOf: [{type: number}, {$ref: '#/components/schemas/Track'}]}
            fov:
              description: '50 by default.'
              oneOf: [{type: number}, {$ref: '#/components/schemas/Track'}]
            focal_length: {oneOf: [{type: number}, {$ref: '#/components/schemas/Track'}]}
            focus_distance: {oneOf: [{type: number}, {$ref: '#/components/schemas/Track'}]}
            horizontal_fov: {oneOf: [{type: number}, {$ref: '#/components/schemas/Track'}]}
            ortho_height: {oneOf: [{type: number}, {$ref: '#/components/schemas/Track'}]}
            shift: {oneOf: [{$ref: '#/components/schemas/Shift'}, {$ref: '#/components/schemas/Track'}]}
            f_stop:
              description: '2.8 by default.'
              oneOf: [{type: number}, {$ref: '#/components/schemas/Track'}]
            screen: {oneOf: [{$ref: '#/components/schemas/Screen'}, {$ref: '#/components/schemas/Track'}]}
            shake: {oneOf: [{$ref: '#/components/schemas/ShakePreset'}, {$ref: '#/components/schemas/Shake'}]}
            shots:
              type: array
              description: 'In place of channels: other cameras, one after another from time 0.'
              items: {$ref: '#/components/schemas/Shot'}
              minItems: 1
              maxItems: 10000
            sensor_width: {type: number, description: Millimetres; 36 by default.}
            sensor_height: {type: number, description: Millimetres; 24 by default.}
            sensor_fit: {$ref: '#/components/schemas/SensorFit'}
            aspect: {type: number, description: '16/9 by default.'}
            near: {type: number, description: '0.1 m by default, in the units of the space.'}
            far: {type: number, description: '1000 m by default.'}
            horizon: {type: string, description: '`level` by default.', enum: [level, transport]}
            up: {$ref: '#/components/schemas/Vector3', description: The space's up by default.}
            up_from:
              $ref: '#/components/schemas/Vector3'
              description: 'In place of `up`: up is away from this point, as on a globe.'
            retime:
              type: boolean
              description: False leaves the other channels on their own times under a pacing.
            space: {$ref: '#/components/schemas/Space'}
    PointChannel:
      description: 'A whole track, or else, with `follow`, a stored track that the channel follows.'
      allOf: [{$ref: '#/components/schemas/Track'}, {$ref: '#/components/schemas/Follow'}]
    Follow:
      type: object
      description: 'Follows a stored track, read in the camera''s space. The goal is track(t + ahead) + offset.'
      properties:
        follow: {$ref: '#/components/schemas/Id'}
        offset: {$ref: '#/components/schemas/Vector3'}
        turn_with: {$ref: '#/components/schemas/Id', description: A rotation track that turns the offset.}
        ahead: {type: number, description: Seconds; 0 by default.}
        damping: {type: number, description: The seconds to close 99% of a gap; 0 by default., minimum: 0}
    ShakePreset: {type: string, enum: [handheld, walking, running, vehicle]}
    Shake:
      type: object
      description: 'Smooth noise. The sizes are root mean squares on each of the camera''s own axes.'
      properties:
        preset: {$ref: '#/components/schemas/ShakePreset', description: Gives what the other members leave out.}
        rotation:
          description: 'Degrees, up to 45: one number, or pan, tilt and roll.'
          oneOf: [{type: number}, {$ref: '#/components/schemas/Vector3'}]
        position:
          description: 'One length, or one each for right, up and forward.'
          oneOf: [{type: number}, {$ref: '#/components/schemas/Vector3'}]
        frequency: {type: number, description: Swings per second; 1 by default., exclusiveMinimum: 0, maximum: 1000}
        seed: {type: integer, format: int64, description: 0 by default.}
        amount:
          description: Scales both sizes; 1 by default.
          oneOf: [{type: number}, {$ref: '#/components/schemas/Track'}]
      additionalProperties: false
    Shot:
      type: object
      required: [camera]
      properties:
        camera: {$ref: '#/components/schemas/Id'}
        from: {type: number, description: 'In the camera''s own time; its start by default.'}
        to: {type: number, description: Its end by default.}
        blend: {type: number, description: 'The seconds by which it overlaps the shot before. 0 is a cut.', minimum: 0}
        ease: {$ref: '#/components/schemas/Ease', description: Of the blend; `smoothstep` by default.}
        name: {type: string}
      additionalProperties: false
    Stored:
      type: object
      required: [id, revision]
      properties:
        id: {$ref: '#/components/schemas/Id'}
        revision: {$ref: '#/components/schemas/Revision'}
    StoredTrack: {allOf: [{$ref: '#/components/schemas/Track'}, {$ref: '#/components/schemas/Stored'}]}
    StoredCamera: {allOf: [{$ref: '#/components/schemas/Camera'}, {$ref: '#/components/schemas/Stored'}]}
    Warning:
      type: object
      required: [code, detail]
      properties:
        code: {type: string, examples: [no_effect]}
        detail: {type: string}
        pointer: {type: string, description: A JSON Pointer into the body as sent.}
      additionalProperties: false
    Problem:
      type: object
      description: RFC 9457.
      required: [title, status, code, detail]
      properties:
        title: {type: string}
        status: {type: integer}
        code: {type: string, description: 'Stable, for programs to act on.'}
        detail: {type: string, description: The cause and the cure.}
        pointer: {type: string, description: A JSON Pointer into the body as sent.}
        parameter: {type: string, description: The query parameter at fault.}
        dependants:
          type: array
          description: 'With the code `in_use`: the cameras that refer to the document.'
          items:
            type: object
            required: [collection, id]
            properties: {collection: {type: string}, id: {$ref: '#/components/schemas/Id'}}
      additionalProperties: false
    List:
      type: object
      required: [items, next]
      properties:
        items:
          type: array
          items:
            type: object
            required: [id, revision, modified]
            properties:
              id: {$ref: '#/components/schemas/Id'}
              name: {type: string}
              name_truncated: {type: boolean, description: 'The name is over 1,024 bytes, and only its start is listed.'}
              deletion: {type: integer, format: int64, description: 'Of a deleted document: the number to restore it by.'}
              deleted: {type: string, format: date-time}
              expires: {type: string, format: date-time, description: After this it cannot be restored.}
              earlier_deletions: {type: integer, description: 'How many older deleted documents had this id, if any.'}
              revision: {$ref: '#/components/schemas/Revision'}
              modified: {type: string, format: date-time}
              keys: {type: integer, description: How many keys it has at the top level.}
              start: {type: number, description: 'A camera that refers to other documents has no `start` or `end`.'}
              end: {type: number}
              kind: {$ref: '#/components/schemas/Kind'}
              dimension: {type: integer, description: 'Of a track of values, unless the first release stored it.'}
              orthographic: {type: boolean, description: 'Of a camera, unless the first release stored it.'}
              type: {type: string, description: Of a surface.}
              scheme: {$ref: '#/components/schemas/SubdivisionScheme'}
              patches: {type: integer}
              vertices: {type: integer}
              faces: {type: integer}
            additionalProperties: false
        next: {type: [string, 'null'], description: 'Pass it as `after` for the next page.'}
      additionalProperties: false
    Revisions:
      type: object
      required: [items]
      properties:
        items:
          type: array
          items:
            type: object
            required: [revision, modified]
            properties:
              revision: {$ref: '#/components/schemas/Revision'}
              modified: {type: string, format: date-time}
              keys: {type: integer, description: How many keys it has at the top level.}
              start: {type: number, description: 'A camera that refers to other documents has no `start` or `end`.'}
              end: {type: number}
              kind: {$ref: '#/components/schemas/Kind'}
              dimension: {type: integer, description: 'Of a track of values, unless the first release stored it.'}
              orthographic: {type: boolean, description: 'Of a camera, unless the first release stored it.'}
              type: {type: string, description: Of a surface.}
              scheme: {$ref: '#/components/schemas/SubdivisionScheme'}
              patches: {type: integer}
              vertices: {type: integer}
              faces: {type: integer}
            additionalProperties: false
      additionalProperties: false
    Edited:
      type: object
      required: [id, revision, warnings]
      properties:
        id: {$ref: '#/components/schemas/Id'}
        revision: {$ref: '#/components/schemas/Revision'}
        warnings: {type: array, items: {$ref: '#/components/schemas/Warning'}}
      additionalProperties: false
    TrackKeys:
      type: object
      required: [id, revision, total, keys]
      properties:
        id: {$ref: '#/components/schemas/Id'}
        revision: {$ref: '#/components/schemas/Revision'}
        total: {type: integer, description: How many keys are in the range.}
        keys: {type: array, items: {$ref: '#/components/schemas/TrackKey'}}
      additionalProperties: false
    CameraKeys:
      type: object
      required: [id, revision, total, keys]
      properties:
        id: {$ref: '#/components/schemas/Id'}
        revision: {$ref: '#/components/schemas/Revision'}
        total: {type: integer, description: How many keys are in the range.}
        keys: {type: array, items: {$ref: '#/components/schemas/CameraKey'}}
      additionalProperties: false
    TrackSamples:
      type: object
      description: One array for each field that was asked for.
      required: [time]
      properties:
        id: {$ref: '#/components/schemas/Id'}
        revision: {$ref: '#/components/schemas/Revision'}
        time: {type: array, items: {type: number}}
        value: {type: array, items: {$ref: '#/components/schemas/Value'}}
        velocity: {type: array, items: {$ref: '#/components/schemas/Value'}}
        acceleration: {type: array, items: {$ref: '#/components/schemas/Value'}}
        speed: {type: array, items: {type: number}}
        distance:
          type: array
          description: 'Along the path; degrees turned, for a rotation.'
          items: {type: number}
        curvature: {type: array, items: {type: number}}
        euler: {type: array, items: {$ref: '#/components/schemas/Vector3'}}
        angular_velocity:
          type: array
          description: Radians per second about the world's axes.
          items: {$ref: '#/components/schemas/Vector3'}
      additionalProperties: false
    CameraSamples:
      type: object
      description: One array for each field that was asked for.
      required: [time]
      properties:
        id: {$ref: '#/components/schemas/Id'}
        revision: {$ref: '#/components/schemas/Revision'}
        time: {type: array, items: {type: number}}
        position: {type: array, items: {$ref: '#/components/schemas/Vector3'}}
        rotation: {type: array, items: {$ref: '#/components/schemas/Quaternion'}}
        fov: {type: array, items: {type: number}}
        forward: {type: array, items: {$ref: '#/components/schemas/Vector3'}}
        up: {type: array, items: {$ref: '#/components/schemas/Vector3'}}
        euler: {type: array, items: {$ref: '#/components/schemas/Vector3'}}
        focal_length: {type: array, items: {type: number}}
        horizontal_fov: {type: array, items: {type: number}}
        ortho_height: {type: array, description: 0 for a perspective camera., items: {type: number}}
        focus_distance: {type: array, items: {type: number}}
        shift: {type: array, items: {$ref: '#/components/schemas/Shift'}}
        f_stop: {type: array, items: {type: number}}
        screen: {type: array, items: {$ref: '#/components/schemas/Screen'}}
        shot: {type: array, description: The index of the latest shot that has begun., items: {type: integer}}
        velocity: {type: array, items: {$ref: '#/components/schemas/Vector3'}}
        acceleration: {type: array, items: {$ref: '#/components/schemas/Vector3'}}
        speed: {type: array, items: {type: number}}
        distance: {type: array, items: {type: number}}
        angular_velocity: {type: array, items: {$ref: '#/components/schemas/Vector3'}}
        matrix: {type: array, items: {$ref: '#/components/schemas/Matrix'}}
        view: {type: array, items: {$ref: '#/components/schemas/Matrix'}}
        projection: {type: array, items: {$ref: '#/components/schemas/Matrix'}}
        target: {type: array, items: {$ref: '#/components/schemas/Vector3'}}
        roll: {type: array, items: {type: number}}
      additionalProperties: false
    ManySamples:
      type: object
      required: [tracks, cameras]
      properties:
        tracks: {type: object, additionalProperties: {$ref: '#/components/schemas/TrackSamples'}}
        cameras: {type: object, additionalProperties: {$ref: '#/components/schemas/CameraSamples'}}
      additionalProperties: false
    Peak:
      type: object
      required: [time, value]
      properties:
        time: {type: number}
        value: {type: number}
      additionalProperties: false
    Order:
      type: integer
      description: 'An order of continuity, from -1 for a jump.'
      minimum: -1
      maximum: 2
    Flaw:
      type: object
      description: Something that is likely to spoil the move.
      required: [code, time, detail, cure]
      properties:
        code: {type: string, examples: [speed_jump]}
        time: {type: number}
        detail: {type: string}
        cure: {type: string}
        steps:
          type: array
          description: The edit that cures it, if one does. Post them to the edit route.
          items: {type: object, required: [op]}
      additionalProperties: false
    Report:
      type: object
      required: [start, end, length, bounds, peaks, warnings]
      properties:
        id: {$ref: '#/components/schemas/Id'}
        revision: {$ref: '#/components/schemas/Revision'}
        start: {type: number}
        end: {type: number}
        length: {type: number, description: 'Of the path; degrees turned, for a rotation.'}
        bounds:
          type: object
          required: [min, max]
          properties:
            min: {$ref: '#/components/schemas/Value'}
            max: {$ref: '#/components/schemas/Value'}
          additionalProperties: false
        joints:
          type: array
          items:
            type: object
            required: [time, parametric, geometric]
            properties:
              time: {type: number}
              parametric: {$ref: '#/components/schemas/Order'}
              geometric: {$ref: '#/components/schemas/Order'}
              rotation: {$ref: '#/components/schemas/Order', description: Of a camera's orientation.}
            additionalProperties: false
        peaks:
          type: object
          properties:
            speed: {$ref: '#/components/schemas/Peak'}
            acceleration: {$ref: '#/components/schemas/Peak'}
            jerk: {$ref: '#/components/schemas/Peak'}
            angular_speed: {$ref: '#/components/schemas/Peak'}
          additionalProperties: false
        warnings: {type: array, items: {$ref: '#/components/schemas/Flaw'}}
        clearance: {$ref: '#/components/schemas/Clearance'}
      additionalProperties: false
    TrackClosest:
      type: object
      required: [id, revision, time, value, distance, gap]
      properties:
        id: {$ref: '#/components/schemas/Id'}
        revision: {$ref: '#/components/schemas/Revision'}
        time: {type: number}
        value: {$ref: '#/components/schemas/Value'}
        distance: {type: number, description: Along the path.}
        gap: {type: number, description: To the point.}
      additionalProperties: false
    CameraClosest:
      type: object
      required: [id, revision, time, position, distance, gap]
      properties:
        id: {$ref: '#/components/schemas/Id'}
        revision: {$ref: '#/components/schemas/Revision'}
        time: {type: number}
        position: {$ref: '#/components/schemas/Vector3'}
        distance: {type: number, description: Along the path.}
        gap: {type: number, description: To the point.}
      additionalProperties: false
    BezierPath:
      type: object
      description: >-
        Cubic Béziers that are linear in time. A rotation goes by component, and is then normalised.
      required: [time, points]
      properties:
        time:
          type: array
          description: >-
            The ends of the segments. The first or last segment may take no time, and holds the outer side of
            a jump.
          items: {type: number}
        points:
          type: array
          description: Four control points a segment.
          items: {type: array, items: {$ref: '#/components/schemas/Value'}, minItems: 4, maxItems: 4}
      additionalProperties: false
    TrackSegments:
      type: object
      required: [id, revision, before, after, max_error, kind, value, warnings]
      properties:
        id: {$ref: '#/components/schemas/Id'}
        revision: {$ref: '#/components/schemas/Revision'}
        before: {$ref: '#/components/schemas/Extrapolation'}
        after: {$ref: '#/components/schemas/Extrapolation'}
        max_error: {type: number, description: 'The largest error reached; degrees, for angles.'}
        kind: {$ref: '#/components/schemas/Kind'}
        value: {$ref: '#/components/schemas/BezierPath'}
        warnings: {type: array, items: {$ref: '#/components/schemas/Warning'}}
      additionalProperties: false
    CameraSegments:
      type: object
      required:
        [id, revision, before, after, max_error, space, aspect, near, far, position, rotation, fov, warnings]
      properties:
        id: {$ref: '#/components/schemas/Id'}
        revision: {$ref: '#/components/schemas/Revision'}
        before: {$ref: '#/components/schemas/Extrapolation'}
        after: {$ref: '#/components/schemas/Extrapolation'}
        max_error: {type: number, description: 'The largest error reached; degrees, for angles.'}
        space: {$ref: '#/components/schemas/Space'}
        aspect: {type: number}
        near: {type: number}
        far: {type: number}
        position: {$ref: '#/components/schemas/BezierPath'}
        rotation: {$ref: '#/components/schemas/BezierPath'}
        fov: {$ref: '#/components/schemas/BezierPath', description: 'Vertical degrees, whichever channel gives them.'}
        focus_distance: {$ref: '#/components/schemas/BezierPath', description: If the camera has that or a target.}
        shift: {$ref: '#/components/schemas/BezierPath', description: If the camera has it.}
        ortho_height: {$ref: '#/components/schemas/BezierPath', description: If the camera is orthographic.}
        f_stop: {$ref: '#/components/schemas/BezierPath', description: If the camera has it.}
        sensor_width: {type: number}
        sensor_height: {type: number}
        sensor_fit: {$ref: '#/components/schemas/SensorFit'}
        warnings: {type: array, items: {$ref: '#/components/schemas/Warning'}}
      additionalProperties: false
    Basis:
      type: object
      required: [matrix, u, weights]
      properties:
        matrix:
          type: array
          description: 'Rows u³, u², u and 1. Hermite''s columns are p0, p1, m0 and m1.'
          items: {type: array, items: {type: number}, minItems: 4, maxItems: 4}
        u: {type: array, items: {type: number}}
        weights: {type: array, items: {type: array, items: {type: number}, minItems: 4, maxItems: 4}}
      additionalProperties: false
    Change:
      type: object
      description: The data of an event.
      required: [collection, id, revision, change]
      properties:
        collection: {type: string, enum: [tracks, cameras, surfaces]}
        id: {$ref: '#/components/schemas/Id'}
        revision: {$ref: '#/components/schemas/Revision'}
        change: {type: string, enum: [created, updated, deleted]}
      additionalProperties: false
    Health:
      type: object
      required: [status, version]
      properties:
        status: {type: string, const: ok}
        version: {type: string}
      additionalProperties: false
    CameraFields:
      type: array
      items:
        type: string
        enum:
          [position, rotation, fov, forward, up, euler, focal_length, focus_distance, velocity, acceleration,
           speed, distance, angular_velocity, matrix, view, projection, target, roll, horizontal_fov, shift,
           ortho_height, f_stop, screen, shot]
    Imported:
      type: object
      required: [format, tracks, cameras, surfaces, replaced, warnings]
      properties:
        format: {type: string, description: What the file was read as.}
        tracks: {type: array, items: {$ref: '#/components/schemas/Id'}}
        cameras: {type: array, items: {$ref: '#/components/schemas/Id'}}
        surfaces: {type: array, items: {$ref: '#/components/schemas/Id'}}
        replaced: {type: array, items: {$ref: '#/components/schemas/Id'}, description: The ids that existed.}
        warnings: {type: array, items: {$ref: '#/components/schemas/Warning'}}
      additionalProperties: false
      examples: [{format: csv, tracks: [shot], cameras: [], surfaces: [], replaced: [], warnings: []}]
    TrackEditResult:
      type: object
      required: [steps, warnings]
      properties:
        id: {$ref: '#/components/schemas/Id'}
        revision: {$ref: '#/components/schemas/Revision'}
        steps: {type: array, items: {$ref: '#/components/schemas/StepReached'}}
        warnings: {type: array, items: {$ref: '#/components/schemas/Warning'}}
        document: {$ref: '#/components/schemas/Track'}
      additionalProperties: false
    CameraEditResult:
      type: object
      required: [steps, warnings]
      properties:
        id: {$ref: '#/components/schemas/Id'}
        revision: {$ref: '#/components/schemas/Revision'}
        steps: {type: array, items: {$ref: '#/components/schemas/StepReached'}}
        warnings: {type: array, items: {$ref: '#/components/schemas/Warning'}}
        document: {$ref: '#/components/schemas/Camera'}
      additionalProperties: false
    Steps:
      type: array
      description: Applied in order.
      minItems: 1
      maxItems: 64
      items:
        oneOf:
          - {$ref: '#/components/schemas/ShiftStep'}
          - {$ref: '#/components/schemas/StretchStep'}
          - {$ref: '#/components/schemas/TrimStep'}
          - {$ref: '#/components/schemas/ReverseStep'}
          - {$ref: '#/components/schemas/TransformStep'}
          - {$ref: '#/components/schemas/SetStep'}
          - {$ref: '#/components/schemas/InterpolateStep'}
          - {$ref: '#/components/schemas/CutsStep'}
          - {$ref: '#/components/schemas/ReduceStep'}
          - {$ref: '#/components/schemas/SmoothStep'}
          - {$ref: '#/components/schemas/LimitStep'}
          - {$ref: '#/components/schemas/OrbitStep'}
          - {$ref: '#/components/schemas/DollyZoomStep'}
    StepPoint: {type: array, items: {type: number}, minItems: 3, maxItems: 3}
    StepPositive: {type: number, exclusiveMinimum: 0}
    ShiftStep:
      type: object
      description: Moves the motion in time, `by` seconds or `to` a new start.
      required: [op]
      properties:
        op: {const: shift}
        by: {type: number}
        to: {type: number}
        tolerance: {$ref: '#/components/schemas/StepPositive'}
      additionalProperties: false
    StretchStep:
      type: object
      description: Makes it slower or faster, by a `factor` or to a `duration`.
      required: [op]
      properties:
        op: {const: stretch}
        factor: {$ref: '#/components/schemas/StepPositive'}
        duration: {$ref: '#/components/schemas/StepPositive'}
        tolerance: {$ref: '#/components/schemas/StepPositive'}
      additionalProperties: false
    TrimStep:
      type: object
      description: Keeps one range of time.
      required: [op]
      properties:
        op: {const: trim}
        from: {type: number}
        to: {type: number}
        tolerance: {$ref: '#/components/schemas/StepPositive'}
      additionalProperties: false
    ReverseStep:
      type: object
      description: Plays the same span backwards.
      required: [op]
      properties:
        op: {const: reverse}
        tolerance: {$ref: '#/components/schemas/StepPositive'}
      additionalProperties: false
    TransformStep:
      type: object
      description: 'Scales, rotates and translates the move, or makes its pose at `relative_to` the identity.'
      required: [op]
      properties:
        op: {const: transform}
        scale: {$ref: '#/components/schemas/Value'}
        rotation: {$ref: '#/components/schemas/Quaternion'}
        translation: {$ref: '#/components/schemas/Value'}
        relative_to: {type: number}
        tolerance: {$ref: '#/components/schemas/StepPositive'}
      additionalProperties: false
    SetStep:
      type: object
      description: Merges `values` into the document as a JSON Merge Patch (RFC 7396).
      required: [op, values]
      properties:
        op: {const: set}
        values: {type: object}
      additionalProperties: false
    InterpolateStep:
      type: object
      description: >-
        Replaces every cubic scheme of a track, or of a camera's path, with `interpolation`, and removes the keys' own
        tangents. With `shortest`, Euler angles are interpolated as orientations.
      required: [op]
      properties:
        op: {const: interpolate}
        interpolation: {$ref: '#/components/schemas/Interpolation'}
        shortest: {type: boolean}
      additionalProperties: false
    CutsStep:
      type: object
      description: Marks the jumps in baked frames as cuts.
      required: [op]
      properties:
        op: {const: cuts}
      additionalProperties: false
    ReduceStep:
      type: object
      description: Fits few keys. Only a rotation track may give `angle_tolerance` alone.
      required: [op]
      properties:
        op: {const: reduce}
        tolerance: {$ref: '#/components/schemas/StepPositive'}
        angle_tolerance: {$ref: '#/components/schemas/StepPositive'}
        tangents: {type: string, enum: [smooth, broken], default: smooth}
      additionalProperties: false
    SmoothStep:
      type: object
      description: The least jerk within the tolerance. Only a rotation track may give `angle_tolerance` alone.
      required: [op]
      properties:
        op: {const: smooth}
        tolerance: {$ref: '#/components/schemas/StepPositive'}
        angle_tolerance: {$ref: '#/components/schemas/StepPositive'}
      additionalProperties: false
    LimitStep:
      type: object
      description: The same path, retimed to keep to the limits. Give at least one of the four.
      required: [op]
      properties:
        op: {const: limit}
        speed: {$ref: '#/components/schemas/StepPositive'}
        acceleration: {$ref: '#/components/schemas/StepPositive'}
        jerk: {$ref: '#/components/schemas/StepPositive'}
        angular_speed: {type: number, exclusiveMinimum: 0, description: Radians per second.}
        fastest: {type: boolean, default: false, description: Be as quick as the limits allow.}
        tolerance: {type: number, exclusiveMinimum: 0, default: 0.001, description: How far the path may be rounded.}
      additionalProperties: false
    OrbitStep:
      type: object
      description: Makes a camera that circles `center`.
      required: [op, radius]
      properties:
        op: {const: orbit}
        center: {$ref: '#/components/schemas/StepPoint'}
        radius: {$ref: '#/components/schemas/StepPositive'}
        height: {type: number, default: 0}
        from: {type: number, default: 0}
        degrees: {type: number, default: 360}
        duration: {type: number, exclusiveMinimum: 0, default: 10}
        end_radius: {$ref: '#/components/schemas/StepPositive'}
        end_height: {type: number}
        space: {$ref: '#/components/schemas/Space'}
      additionalProperties: false
    DollyZoomStep:
      type: object
      description: Makes a camera that moves while `subject` keeps its size.
      required: [op, subject, start, end]
      properties:
        op: {const: dolly-zoom}
        subject: {$ref: '#/components/schemas/StepPoint'}
        start: {$ref: '#/components/schemas/StepPoint'}
        end: {$ref: '#/components/schemas/StepPoint'}
        fov: {type: number, exclusiveMinimum: 0, exclusiveMaximum: 180, default: 50}
        duration: {type: number, exclusiveMinimum: 0, default: 4}
        space: {$ref: '#/components/schemas/Space'}
      additionalProperties: false
    StepReached:
      type: object
      description: What a step reached. Each kind of step adds figures of its own.
      required: [op, start, end]
      properties:
        op: {type: string}
        start: {type: number, description: The first time of the move after this step.}
        end: {type: number}
        max_error: {type: number, description: A bound on how far the result strays.}
        channels: {$ref: '#/components/schemas/ReducedChannels'}
        changed: {type: boolean, description: 'For `limit`: false if the move already kept to the limits.'}
        duration: {type: number}
        duration_without_jerk_limit:
          type: number
          description: 'For `limit`: what the step takes without `jerk`, to within 1%.'
        peaks: {type: object, description: 'For `limit`: the `time` and `value` of each highest rate.'}
    ReducedChannels:
      type: object
      description: 'For `value`, or for each channel of a camera. Empty if the document is the original.'
      additionalProperties:
        type: object
        required: [keys, max_error]
        properties:
          keys: {type: integer}
          max_error: {type: number}
        additionalProperties: false
      examples: [{value: {keys: 4, max_error: 0.0098}}]
    ReducedTrack:
      type: object
      required: [max_error, reduced, channels, warnings, document]
      properties:
        id: {$ref: '#/components/schemas/Id'}
        revision: {$ref: '#/components/schemas/Revision'}
        max_error: {type: number, description: A bound on the error at every time of the span.}
        reduced: {type: boolean, description: 'False if the original has no more keys, and so is the result.'}
        channels: {$ref: '#/components/schemas/ReducedChannels'}
        warnings: {type: array, items: {$ref: '#/components/schemas/Warning'}}
        document: {$ref: '#/components/schemas/Track'}
      additionalProperties: false
    ReducedCamera:
      type: object
      required: [max_error, reduced, channels, warnings, document]
      properties:
        id: {$ref: '#/components/schemas/Id'}
        revision: {$ref: '#/components/schemas/Revision'}
        max_error: {type: number, description: A bound on the error at every time of the span.}
        reduced: {type: boolean, description: 'False if the original has no more keys, and so is the result.'}
        channels: {$ref: '#/components/schemas/ReducedChannels'}
        warnings: {type: array, items: {$ref: '#/components/schemas/Warning'}}
        document: {$ref: '#/components/schemas/Camera'}
      additionalProperties: false
    SurfacePoint: {type: array, items: {type: number}, minItems: 3, maxItems: 3}
    SurfacePoints: {type: array, items: {$ref: '#/components/schemas/SurfacePoint'}}
    PointGrid: {type: array, items: {$ref: '#/components/schemas/SurfacePoints'}, minItems: 2}
    NumberGrid: {type: array, items: {type: array, items: {type: number}}}
    Indices: {type: array, items: {type: integer, minimum: 0}}
    SurfaceBounds:
      type: object
      required: [min, max]
      properties:
        min: {$ref: '#/components/schemas/SurfacePoint'}
        max: {$ref: '#/components/schemas/SurfacePoint'}
      additionalProperties: false
    SubdivisionScheme: {type: string, enum: [none, catmull-clark, loop]}
    Surface:
      allOf: [{$ref: '#/components/schemas/Labels'}]
      oneOf:
        - type: object
          required: [type, patches]
          properties:
            type: {type: string, const: bezier}
            patches: {type: array, items: {$ref: '#/components/schemas/PointGrid'}, minItems: 1}
        - type: object
          required: [type, points]
          properties:
            type: {type: string, const: nurbs}
            points: {$ref: '#/components/schemas/PointGrid'}
            degree:
              description: >-
                For u and for v, or one for both. By default 3, or less if there are too few points.
              oneOf:
                - {type: integer, minimum: 1, maximum: 64}
                - {type: array, items: {type: integer, minimum: 1, maximum: 64}, minItems: 2, maxItems: 2}
            weights: {$ref: '#/components/schemas/NumberGrid'}
            knots: {$ref: '#/components/schemas/NumberGrid'}
        - type: object
          description: 'Grids of the coefficients of u^i v^j. Missing ones are 0.'
          required: [type]
          properties:
            type: {type: string, const: polynomial}
            x: {$ref: '#/components/schemas/NumberGrid'}
            y: {$ref: '#/components/schemas/NumberGrid'}
            z: {$ref: '#/components/schemas/NumberGrid'}
        - type: object
          required: [type, terms, bounds]
          properties:
            type: {type: string, const: implicit}
            terms:
              type: array
              description: '[coefficient, i, j, k] of x^i y^j z^k. The surface is where they sum to 0.'
              items: {type: array, items: {type: number}, minItems: 4, maxItems: 4}
            bounds: {$ref: '#/components/schemas/SurfaceBounds'}
        - type: object
          required: [type, vertices, faces]
          properties:
            type: {type: string, const: mesh}
            vertices: {$ref: '#/components/schemas/SurfacePoints'}
            faces: {type: array, items: {$ref: '#/components/schemas/Indices'}, minItems: 1}
            scheme: {$ref: '#/components/schemas/SubdivisionScheme'}
      unevaluatedProperties: false
    StoredSurface: {allOf: [{$ref: '#/components/schemas/Surface'}, {$ref: '#/components/schemas/Stored'}]}
    SurfaceSamples:
      type: object
      required: [id, revision, uv, position, normal]
      properties:
        id: {$ref: '#/components/schemas/Id'}
        revision: {$ref: '#/components/schemas/Revision'}
        uv: {$ref: '#/components/schemas/NumberGrid'}
        position: {$ref: '#/components/schemas/SurfacePoints'}
        normal: {$ref: '#/components/schemas/SurfacePoints'}
      additionalProperties: false
    Mesh:
      type: object
      required: [id, revision, vertices, normals, faces]
      properties:
        id: {$ref: '#/components/schemas/Id'}
        revision: {$ref: '#/components/schemas/Revision'}
        max_error: {type: number, description: 'Only with `tolerance`.'}
        vertices: {$ref: '#/components/schemas/SurfacePoints'}
        normals: {$ref: '#/components/schemas/SurfacePoints'}
        faces: {type: array, items: {$ref: '#/components/schemas/Indices'}}
      additionalProperties: false
    HalfEdge:
      type: object
      required: [origin, face, edge, next, previous, twin]
      properties:
        origin: {type: integer}
        face: {type: integer}
        edge: {type: integer}
        next: {type: integer}
        previous: {type: integer}
        twin: {type: [integer, 'null']}
      additionalProperties: false
    WingedEdge:
      type: object
      required: [start, end, left_face, right_face, left_previous, left_next, right_previous, right_next]
      properties:
        start: {type: integer}
        end: {type: integer}
        left_face: {type: integer}
        left_previous: {type: integer}
        left_next: {type: integer}
        right_face: {type: [integer, 'null']}
        right_previous: {type: [integer, 'null']}
        right_next: {type: [integer, 'null']}
      additionalProperties: false
    Topology:
      type: object
      required: [id, revision, vertices, edges, faces, boundary_edges, manifold, oriented]
      properties:
        id: {$ref: '#/components/schemas/Id'}
        revision: {$ref: '#/components/schemas/Revision'}
        vertices: {type: integer}
        edges: {type: integer}
        faces: {type: integer}
        boundary_edges: {type: integer}
        manifold: {type: boolean}
        oriented: {type: boolean, description: Neighbouring faces agree on what is outside.}
        non_manifold_edge: {$ref: '#/components/schemas/Indices'}
        non_manifold_vertex: {type: integer}
        flipped_edge: {$ref: '#/components/schemas/Indices'}
        neighbour_faces: {$ref: '#/components/schemas/Indices'}
        neighbour_vertices: {$ref: '#/components/schemas/Indices'}
        table:
          type: array
          items: {oneOf: [{$ref: '#/components/schemas/HalfEdge'}, {$ref: '#/components/schemas/WingedEdge'}]}
      additionalProperties: false
    SurfaceReport:
      type: object
      required: [id, revision, bounds, seams]
      properties:
        id: {$ref: '#/components/schemas/Id'}
        revision: {$ref: '#/components/schemas/Revision'}
        bounds: {oneOf: [{$ref: '#/components/schemas/SurfaceBounds'}, {type: 'null'}]}
        seams:
          type: array
          items:
            type: object
            required: [patches, edges, parametric, geometric]
            properties:
              patches: {$ref: '#/components/schemas/Indices'}
              edges: {type: array, items: {type: string, enum: ['u=0', 'u=1', 'v=0', 'v=1']}}
              parametric: {$ref: '#/components/schemas/Order'}
              geometric: {$ref: '#/components/schemas/Order'}
            additionalProperties: false
      additionalProperties: false
    Clearance:
      type: object
      description: 'The closest approach to a surface, or the first touch.'
      required: [time, gap, position, point, max_error]
      properties:
        time: {type: number}
        gap: {type: number, minimum: 0, description: Exactly 0 for a touch.}
        position: {$ref: '#/components/schemas/SurfacePoint'}
        point: {$ref: '#/components/schemas/SurfacePoint'}
        max_error: {type: number, description: 'The true least gap is within this of `gap`.'}
      additionalProperties: false
