<template>
  <h1>{{ dayjs($route.params.day).format('D MMMM YYYY') }}</h1>
</template>

<script setup>
import dayjs from 'dayjs';
</script>

<style scoped>
h1 {
  border-bottom: 2px solid orange;
}
</style>
