# What the playground's API lacks, on the routes of tests/server: /echo answers with the request, and
# /play with what a test has scripted.
openapi: 3.0.3
info: { title: Shapes of requests and responses, version: '1' }
paths:
  /echo/{owner}/{ids}:
    get:
      parameters:
        - { name: owner, in: path, required: true, schema: { type: string } }
        - { name: ids, in: path, required: true, schema: { type: array, items: { type: integer } } }
      responses: &echo
        200:
          description: The request.
          content:
            application/json:
              schema: { $ref: '#/components/schemas/Echo' }
  /echo/query:
    get:
      parameters:
        - { name: tag, in: query, schema: { type: array, items: { type: string } } }
        - { name: sort, in: query, schema: { type: string, enum: [name, age] } }
        - { name: cursor, in: query, schema: { type: string, nullable: true } }
        - name: filter
          in: query
          style: deepObject
          schema: { properties: { age: { type: integer } } }
      responses: *echo
    delete:
      parameters:
        - { name: force, in: query, schema: { type: boolean } }
      responses: *echo
    options:
      responses: *echo
  /echo/versioned:
    get:
      parameters:
        - { name: api-version, in: query, required: true, schema: { type: string } }
        - { name: X-Tenant, in: header, required: true, schema: { type: integer } }
        - { name: X-Scopes, in: header, schema: { type: array, items: { type: string } } }
        - { name: Authorization, in: header, required: true, schema: { type: string } }
      responses: *echo
  /echo/json:
    post:
      requestBody: &pet
        required: true
        content:
          application/json; charset=utf-8:
            schema: { $ref: '#/components/schemas/Pet' }
      responses: *echo
    put:
      requestBody:
        required: true
        content:
          '*/*':
            schema: { $ref: '#/components/schemas/Pet' }
      responses: *echo
    patch:
      requestBody:
        content:
          application/merge-patch+json:
            schema: { nullable: true, properties: { name: { type: string, nullable: true } } }
      responses: *echo
    delete:
      parameters:
        - { name: force, in: query, schema: { type: boolean } }
      requestBody: *pet
      responses: *echo
    get:
      requestBody: *pet
      responses: *echo
  /echo/one-of:
    post:
      requestBody:
        required: true
        content:
          application/json:
            schema:
              oneOf:
                - required: [kind, lives]
                  properties: { kind: { type: string, enum: [cat] }, lives: { type: integer } }
                - required: [kind, tricks]
                  properties: { kind: { type: string, enum: [dog] }, tricks: { type: integer } }
      responses: *echo
  /echo/form:
    post:
      requestBody:
        required: true
        content: &form
          application/x-www-form-urlencoded:
            schema: { $ref: '#/components/schemas/Pet' }
      responses: *echo
    delete:
      requestBody: { content: *form }
      responses: *echo
    get:
      requestBody: { content: *form }
      responses: *echo
  /echo/multipart:
    post:
      requestBody: &multipart
        required: true
        content:
          multipart/form-data:
            schema:
              required: [title, cover]
              properties:
                title: { type: string }
                year: { type: integer }
                state: { type: string, enum: [draft, final] }
                tags: { type: array, items: { type: string } }
                pet: { $ref: '#/components/schemas/Pet' }
                friends: { type: array, items: { $ref: '#/components/schemas/Pet' } }
                cover: { type: string, format: binary }
                pages: { type: array, items: { type: string, format: binary } }
      responses: *echo
    delete:
      requestBody: *multipart
      responses: *echo
    patch:
      requestBody:
        required: true
        content:
          multipart/form-data:
            schema:
              properties: { year: { type: integer }, cover: { type: string, format: binary } }
      responses: *echo
  /echo/raw:
    post:
      requestBody:
        required: true
        content:
          text/plain:
            schema: { type: string, enum: [start, stop] }
          application/xml:
            schema: { $ref: '#/components/schemas/Pet' }
          application/octet-stream:
            schema: { type: string, format: binary }
      responses: *echo
    put:
      requestBody:
        required: true
        content:
          image/*:
            schema: { type: string, format: binary }
      responses: *echo
  /echo/account:
    post:
      requestBody:
        required: true
        content: &account
          application/json:
            schema: { $ref: '#/components/schemas/Account' }
      responses:
        200: { description: The account., content: *account }
  /play/{id}/statuses:
    parameters: &script
      - { name: id, in: path, required: true, schema: { type: string } }
    put:
      responses:
        200: &petResponse
          description: A pet.
          content:
            application/json:
              schema: { $ref: '#/components/schemas/Pet' }
        202:
          description: A job.
          content:
            application/vnd.job+json:
              schema: { required: [job], properties: { job: { type: integer } } }
        204: { description: Nothing. }
        404:
          description: What is missing.
          content:
            application/problem+json:
              schema: { required: [missing], properties: { missing: { type: string } } }
        410: { description: Nothing. }
        4XX:
          description: The wrong fields.
          content:
            application/json:
              schema: { type: array, items: { type: string } }
        default:
          description: A code.
          content:
            application/json:
              schema: { required: [code], properties: { code: { type: integer } } }
    get:
      responses:
        default: *petResponse
    post:
      responses:
        2XX: *petResponse
    patch:
      responses:
        302: { description: Elsewhere. }
    head:
      responses:
        200: *petResponse
  /play/{id}/media:
    parameters: *script
    get:
      responses:
        200:
          description: A pet in one of three forms.
          content:
            application/json:
              schema: { $ref: '#/components/schemas/Pet' }
            application/vnd.name+json:
              schema: { type: string }
            text/plain:
              schema: { type: string }
    post:
      responses:
        200:
          description: Text.
          content:
            text/plain; charset=utf-8:
              schema: { type: string }
    put:
      responses:
        200:
          description: JSON, as Spring describes it.
          content:
            '*/*':
              schema: { $ref: '#/components/schemas/Pet' }
  /play/{id}/stream:
    parameters: *script
    post:
      requestBody: *pet
      responses:
        200:
          description: Events or lines.
          content:
            text/event-stream:
              schema: { type: string }
            application/jsonl:
              schema: { type: array, items: { $ref: '#/components/schemas/Pet' } }
components:
  schemas:
    Pet:
      required: [name]
      properties:
        name: { type: string }
        tags: { type: array, items: { type: string } }
    Account:
      required: [id, name, password]
      properties:
        id: { type: integer, readOnly: true }
        name: { type: string }
        password: { type: string, writeOnly: true }
        friends: { type: array, items: { $ref: '#/components/schemas/Account' } }
    Echo:
      required: [method, url, headers]
      properties:
        method: { type: string }
        url: { type: string }
        headers: { type: object, additionalProperties: { type: string } }
        body: { type: string }
        parts:
          type: array
          items:
            required: [name]
            properties:
              name: { type: string }
              value: { type: string }
              type: { type: string }
              text: { type: string }
