'use client';

import FarFetch, { FarFetchError } from 'far-fetch-wasm';
import { useEffect, useState } from 'react';
import { mainJob } from '../../main-job.js';

export default function ClientPage() {
  const [result, setResult] = useState();
  useEffect(() => {
    const origin = new URLSearchParams(location.search).get('api');
    mainJob({ FarFetch, FarFetchError }, origin).then(setResult);
  }, []);
  return <output>{JSON.stringify(result)}</output>;
}
