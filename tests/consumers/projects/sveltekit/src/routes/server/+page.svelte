<script>
  const { data } = $props();
</script>

<output>{JSON.stringify(data)}</output>
