<script>
  import { onMount } from 'svelte';

  const { data } = $props();
  let result = $state('');
  onMount(() => {
    const rendered = JSON.parse(document.querySelector('noscript').textContent);
    result = JSON.stringify({ rendered, hydrated: data });
  });
</script>

<noscript>{JSON.stringify(data)}</noscript>
<output>{result}</output>
