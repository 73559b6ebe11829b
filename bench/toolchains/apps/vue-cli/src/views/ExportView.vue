<template>
  <h1>{{ text }}</h1>
</template>

<script setup>
import JSZip from 'jszip';
import { onMounted, ref } from 'vue';

const text = ref('Packing');

onMounted(async () => {
  const zip = new JSZip().file('note.txt', 'Packed and unpacked');
  const bytes = await zip.generateAsync({ type: 'uint8array', compression: 'DEFLATE' });
  text.value = await (await JSZip.loadAsync(bytes)).file('note.txt').async('string');
});
</script>

<style scoped>
h1 {
  color: teal;
}
</style>
