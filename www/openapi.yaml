openapi: 3.0.3
info:
  title: The FarFetch playground
  description: It leaves out the routes of the bucket, which exist only where MinIO is installed.
  version: '1'
servers:
  - url: /api
paths:
  /people:
    get:
      summary: Lists people. With perPage, a Link header leads to the next page.
      parameters:
        - { name: name, in: query, schema: { type: string } }
        - { name: id, in: query, schema: { type: array, items: { type: integer } } }
        - { name: perPage, in: query, schema: { type: integer, maximum: 100 } }
        - { name: after, in: query, description: The last id of a page., schema: { type: integer } }
      responses:
        200:
          description: Those who match.
          headers:
            Link: { schema: { type: string } }
          content:
            application/json:
              schema: { type: array, items: { $ref: '#/components/schemas/Person' } }
        400: { $ref: '#/components/responses/Refusal' }
    post:
      summary: Adds a person.
      requestBody:
        required: true
        content:
          application/json:
            schema: { $ref: '#/components/schemas/NewPerson' }
          application/x-www-form-urlencoded:
            schema: { $ref: '#/components/schemas/NewPerson' }
          multipart/form-data:
            schema:
              allOf:
                - $ref: '#/components/schemas/NewPerson'
                - properties:
                    photo: { type: string, format: binary }
      responses:
        201:
          description: The person, with the files of a form.
          content:
            application/json:
              schema:
                allOf:
                  - $ref: '#/components/schemas/Person'
                  - properties:
                      files: { type: array, items: { $ref: '#/components/schemas/ReceivedFile' } }
        4XX: { $ref: '#/components/responses/Refusal' }
    delete:
      summary: Deletes all of these people, or none if one is unknown.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              required: [ids]
              properties:
                ids: { type: array, items: { type: integer } }
      responses:
        200:
          description: How many have gone.
          content:
            application/json:
              schema: { required: [deleted], properties: { deleted: { type: integer } } }
        4XX: { $ref: '#/components/responses/Refusal' }
  /people.ndjson:
    get:
      responses:
        200:
          description: One person a line.
          content:
            application/x-ndjson:
              schema: { $ref: '#/components/schemas/Person' }
  /people/{id}:
    parameters:
      - $ref: '#/components/parameters/Id'
    get:
      responses:
        200: { $ref: '#/components/responses/Person' }
        404: { $ref: '#/components/responses/Refusal' }
    patch:
      requestBody:
        required: true
        content:
          application/json:
            schema: { properties: { name: { type: string }, knownFor: { type: string } } }
      responses:
        200: { $ref: '#/components/responses/Person' }
        4XX: { $ref: '#/components/responses/Refusal' }
    delete:
      responses:
        204: { description: The person has gone. }
        404: { $ref: '#/components/responses/Refusal' }
  /uploads:
    post:
      summary: Measures and hashes files, and keeps none.
      requestBody:
        required: true
        content:
          multipart/form-data:
            schema:
              required: [files]
              properties:
                note: { type: string }
                files: { type: array, items: { type: string, format: binary } }
      responses:
        200:
          description: What arrived.
          content:
            application/json:
              schema:
                required: [fields, files]
                properties:
                  fields: { type: object, additionalProperties: { type: string } }
                  files: { type: array, items: { $ref: '#/components/schemas/ReceivedFile' } }
        4XX: { $ref: '#/components/responses/Refusal' }
  /download:
    get:
      parameters:
        - { name: megabytes, in: query, required: true, schema: { type: integer, maximum: 200 } }
      responses:
        200:
          description: Random bytes.
          content:
            application/octet-stream:
              schema: { type: string, format: binary }
        400: { $ref: '#/components/responses/Refusal' }
  /flaky:
    get:
      summary: Fails the first requests of each run, in a different way each time.
      parameters:
        - { name: failures, in: query, required: true, schema: { type: integer, maximum: 5 } }
        - { name: run, in: query, schema: { type: string } }
      responses:
        200:
          description: The attempt that succeeded.
          content:
            application/json:
              schema: { required: [attempt], properties: { attempt: { type: integer } } }
        default: { $ref: '#/components/responses/Refusal' }
  /events:
    get:
      parameters:
        - { name: Last-Event-ID, in: header, schema: { type: string } }
      responses:
        200:
          description: A greeting and five numbered ticks.
          content:
            text/event-stream:
              schema: { type: string }
  /session:
    post:
      responses:
        200:
          description: A token, and the milliseconds for which it holds.
          content:
            application/json:
              schema:
                required: [token, lifetime]
                properties: { token: { type: string }, lifetime: { type: integer } }
    delete:
      security: [{ token: [] }]
      responses:
        204: { description: The token no longer holds. }
  /profile: &guarded
    get:
      security: [{ token: [] }]
      responses:
        200:
          description: The path that was asked for.
          content:
            application/json:
              schema: { required: [path], properties: { path: { type: string } } }
        401: { $ref: '#/components/responses/Refusal' }
  /inbox: *guarded
  /orders: *guarded
  /account:
    get:
      parameters:
        - { name: X-Api-Key, in: header, required: true, schema: { type: string } }
      responses:
        200:
          description: The account of the key "playground".
          content:
            application/json:
              schema: { required: [name], properties: { name: { type: string } } }
        401: { $ref: '#/components/responses/Refusal' }
  /tus:
    post:
      summary: Creates a resumable upload, by tus 1.0.
      parameters:
        - $ref: '#/components/parameters/TusVersion'
        - { name: Upload-Length, in: header, required: true, schema: { type: integer } }
        - { name: Upload-Metadata, in: header, schema: { type: string } }
      responses:
        201:
          description: The upload's address.
          headers:
            Location: { schema: { type: string } }
  /tus/{id}:
    parameters:
      - $ref: '#/components/parameters/Id'
    get:
      responses:
        200: { $ref: '#/components/responses/Receipt' }
        404: { $ref: '#/components/responses/Refusal' }
    head:
      parameters:
        - $ref: '#/components/parameters/TusVersion'
      responses:
        200: { $ref: '#/components/responses/Offset' }
    patch:
      parameters:
        - $ref: '#/components/parameters/TusVersion'
        - { name: Upload-Offset, in: header, required: true, schema: { type: integer } }
      requestBody:
        required: true
        content:
          application/offset+octet-stream:
            schema: { type: string, format: binary }
      responses:
        204: { $ref: '#/components/responses/Offset' }
    delete:
      parameters:
        - $ref: '#/components/parameters/TusVersion'
      responses:
        204: { description: The upload has gone. }
  /cut/{id}:
    post:
      summary: Cuts the connections of an upload, and keeps it out of reach for a while.
      parameters:
        - $ref: '#/components/parameters/Id'
      responses:
        200:
          description: How many were cut.
          content:
            application/json:
              schema: { required: [connections], properties: { connections: { type: integer } } }
components:
  securitySchemes:
    token: { type: http, scheme: bearer }
  parameters:
    Id: { name: id, in: path, required: true, schema: { type: integer } }
    TusVersion:
      { name: Tus-Resumable, in: header, required: true, schema: { type: string, enum: [1.0.0] } }
  schemas:
    NewPerson:
      required: [name]
      properties:
        name: { type: string, maxLength: 80 }
        knownFor: { type: string, maxLength: 80 }
    Person:
      required: [id, name, knownFor]
      properties:
        id: { type: integer }
        name: { type: string }
        knownFor: { type: string }
    Receipt:
      required: [name, size, sha256]
      properties:
        name: { type: string }
        size: { type: integer }
        sha256: { type: string }
    ReceivedFile:
      allOf:
        - $ref: '#/components/schemas/Receipt'
        - { required: [field], properties: { field: { type: string } } }
  responses:
    Person:
      description: The person.
      content:
        application/json:
          schema: { $ref: '#/components/schemas/Person' }
    Receipt:
      description: What has arrived.
      content:
        application/json:
          schema: { $ref: '#/components/schemas/Receipt' }
    Offset:
      description: How many bytes have arrived.
      headers:
        Upload-Offset: { schema: { type: integer } }
    Refusal:
      description: Why not.
      content:
        application/json:
          schema: { required: [message], properties: { message: { type: string } } }
